//! Each search, told results that let its next points be worked out from its formulas.

use std::cell::RefCell;

use ga_core::genetic::{Fitness, Handler, Population};
use ga_core::{Algorithm, Error, Evaluation, Optimizer, Request, Sample, Space, Variable};
use metaheuristics::{AntColony, Bees, BinaryGenetic, ClonalSelection, ParticleSwarm, SimulatedAnnealing};
use trussopt_solvers::{BuiltIn, SearchRecipe};

/// An objective behind all others.
const POOR: f64 = 1e12;

/// A search under the feasibility rules. `method` is written as in a study file, and a population may follow it.
fn search(method: &str) -> BuiltIn {
    let text = format!("#![enable(implicit_some)] (handler: Deb, method: {method})");
    ron::from_str::<SearchRecipe>(&text).unwrap().build(100)
}

/// A run whose results the test dictates.
struct Run<A>(Optimizer<A>);

impl<A: Algorithm> Run<A> {
    fn new(search: A, variables: Vec<Variable>, budget: u64) -> Self {
        Self(Optimizer::for_space(Space::new(variables), search, budget, 1).unwrap())
    }

    /// The next points, which get the objectives of their places in the batch.
    fn answer(&mut self, objective: impl Fn(usize) -> f64) -> Vec<Vec<f64>> {
        let Request::Evaluate(points) = self.0.ask() else { panic!("the run has ended") };
        let points = points.to_vec();
        let results: Vec<_> = (0..points.len()).map(|place| Evaluation::new(objective(place), [], [])).collect();
        self.0.tell(&results).unwrap();
        points
    }

    /// The first population, ranked in its order.
    fn first(&mut self) -> Vec<Vec<f64>> {
        self.answer(|place| place as f64)
    }

    /// The next points, none of which is an improvement.
    fn fail(&mut self) -> Vec<Vec<f64>> {
        self.answer(|_| POOR)
    }
}

fn unit_cube(dimension: usize) -> Vec<Variable> {
    vec![Variable::real(0.0, 1.0); dimension]
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let values: Vec<f64> = values.into_iter().collect();
    values.iter().sum::<f64>() / values.len() as f64
}

/// The largest difference in any variable between `centre` and any of the points.
fn reach(points: &[Vec<f64>], centre: &[f64]) -> f64 {
    points.iter().flat_map(|x| x.iter().zip(centre).map(|(x, centre)| (x - centre).abs())).fold(0.0, f64::max)
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

#[test]
fn annealing_accepts_a_worse_point_by_metropolis_at_a_falling_temperature() {
    const BUDGET: u64 = 40_000;
    let mut run = Run::new(search("Annealing(cooling: 0.1)"), vec![Variable::categories(1000); 2], BUDGET);
    // Objectives of 0 and 6 have a deviation of 3.
    run.answer(|place| 6.0 * (place % 2) as f64);
    let mut objective = 0.0;
    let mut is_accepted = Vec::new();
    for _ in 0..(BUDGET - 20) / 2 {
        let worse = run.answer(|_| objective + 1.0).remove(0);
        // The move of the second variable shows where the first has stayed.
        let has_moved = run.fail()[0][0] == worse[0];
        is_accepted.push(f64::from(has_moved));
        objective += f64::from(has_moved);
    }
    for (fifth, moves) in is_accepted.chunks(is_accepted.len() / 5).enumerate() {
        let temperature = 3.0 * 0.1_f64.powf((fifth as f64 + 0.5) / 5.0);
        assert_near(mean(moves.iter().copied()), (-1.0 / temperature).exp(), 0.025);
    }
}

#[test]
fn annealing_scales_its_steps_by_coranas_rule() {
    let mut run = Run::new(search("Annealing()"), unit_cube(50), 100_000);
    let mut current = run.first().remove(0);
    // The sweeps out of 20 whose moves are accepted, and the step during them.
    for (accepted, step) in
        [(0, 1.0), (0, 1.0 / 3.0), (4, 1.0 / 9.0), (10, 1.0 / 18.0), (16, 1.0 / 18.0), (0, 1.0 / 9.0)]
    {
        let mut longest = 0.0_f64;
        for sweep in 0..20 {
            for _ in 0..50 {
                let mut moved = if sweep < accepted { run.answer(|_| 0.0) } else { run.fail() };
                longest = longest.max(reach(&moved, &current));
                if sweep < accepted {
                    current = moved.remove(0);
                }
            }
        }
        assert!(longest <= step && longest > 0.9 * step, "{longest} with a step of {step}");
    }
}

#[test]
fn annealing_moves_a_discrete_variable_to_a_neighbour_however_short_its_step() {
    let mut run = Run::new(search("Annealing()"), vec![Variable::integer(0, 9)], 1000);
    let start = run.first()[0][0];
    let moves: Vec<f64> = (0..200).map(|_| (run.fail()[0][0] - start).abs()).collect();
    assert!(!moves.contains(&0.0) && moves[100..] == [1.0; 100], "{moves:?}");
}

#[test]
fn a_particle_that_leads_keeps_only_its_inertia() {
    let mut run = Run::new(search("Swarm()"), unit_cube(1), 1000);
    run.first();
    let [a, b, c] = [-1.0, -2.0, -3.0].map(|best| run.answer(|place| if place == 0 { best } else { POOR })[0][0]);
    assert_near((c - b) / (b - a), 0.7298, 1e-12);
}

#[test]
fn a_particle_is_pulled_to_its_own_best_and_to_that_of_its_neighbours() {
    // In a ring of six that is ranked in order, and in a swarm without a ring.
    for (neighbours, leaders) in [(1, [0, 0, 1, 2, 3, 0]), (3, [0; 6])] {
        let swarm = search(&format!("Swarm(weights: (0, 0.4), neighbours: {neighbours}), population: 6"));
        let mut run = Run::new(swarm, unit_cube(5000), 1000);
        let (best, once, twice) = (run.first(), run.fail(), run.fail());
        for (particle, &leader) in leaders.iter().enumerate().skip(1) {
            let share = |x: &[f64], index: usize| {
                (x[index] - best[particle][index]) / (best[leader][index] - best[particle][index])
            };
            // Along the way from its own best to the leader's, 0.4 r₂ has the mean 0.2.
            assert!((0..5000).all(|index| (0.0..=0.4).contains(&share(&once[particle], index))));
            assert_near(mean((0..5000).map(|index| share(&once[particle], index))), 0.2, 0.006);
            // From there it is 0.2 + 0.2 (0 − 0.2) + 0.2 (1 − 0.2).
            assert_near(mean((0..5000).map(|index| share(&twice[particle], index))), 0.32, 0.006);
        }
    }
}

#[test]
fn pheromone_evaporates_to_its_floor_off_the_best_route() {
    let colony = search("Ants(ants: 20000, evaporation: 0.5)");
    let mut run = Run::new(colony, vec![Variable::categories(4), Variable::real(0.0, 1.0)], 1_000_000);
    let best = run.first()[0][0];
    // Two variables and four values make the floor an eighth.
    for other in [0.5, 0.25, 0.125, 0.125] {
        assert_near(mean(run.fail().iter().map(|x| f64::from(x[0] == best))), 1.0 / (1.0 + 3.0 * other), 0.012);
    }
}

#[test]
fn ants_draw_a_real_variable_from_gaussians_around_the_archive() {
    let colony = search("Ants(ants: 100000), population: 10");
    let mut run = Run::new(colony, vec![Variable::real(f64::NEG_INFINITY, f64::INFINITY)], 1_000_000);
    let archive = run.first().concat();
    // Here q k is 1.
    let weight = |rank: usize| (-0.5 * (rank * rank) as f64).exp();
    let mixed = |moment: &dyn Fn(f64) -> f64| {
        mean((0..10).map(|rank| weight(rank) * moment(archive[rank]))) / mean((0..10).map(weight))
    };
    let deviation = |guide: f64| 0.85 * archive.iter().map(|x| (x - guide).abs()).sum::<f64>() / 9.0;
    let drawn = run.fail().concat();
    assert_near(mean(drawn.iter().copied()), mixed(&|guide| guide), 0.04);
    let mean_square = mixed(&|guide| guide * guide + deviation(guide).powi(2));
    assert_near(mean(drawn.iter().map(|x| x * x)) / mean_square, 1.0, 0.015);
}

#[test]
fn bees_shrink_the_patch_of_a_site_that_fails_and_then_abandon_it() {
    let mut run = Run::new(search("Bees()"), unit_cube(100), 100_000);
    let sites = run.first();
    for failures in 0..10 {
        let bees = run.fail();
        assert_eq!(bees.len(), 2 * 30 + 2 * 10 + 21);
        for (site, foragers) in [0..30, 30..60, 60..70, 70..80].into_iter().enumerate() {
            let share_of_patch = reach(&bees[foragers], &sites[site]) / (0.5 * 0.8_f64.powi(failures));
            assert!((0.97..=1.0).contains(&share_of_patch), "{share_of_patch}");
        }
    }
    assert_eq!(run.fail().len(), 25);
}

#[test]
fn the_best_forager_moves_its_site_and_keeps_the_patch() {
    let mut run = Run::new(search("Bees()"), unit_cube(100), 100_000);
    run.first();
    run.fail();
    let foragers = run.answer(|place| [-1.0, -3.0, -2.0].get(place).copied().unwrap_or(POOR));
    assert_near(reach(&run.fail()[..30], &foragers[1]), 0.395, 0.005);
}

/// With 2ᵇ values from 0, a value is its own number.
fn of_bits(bits: u32) -> Variable {
    Variable::integer(0, (1 << bits) - 1)
}

fn gray(value: f64) -> u64 {
    value as u64 ^ (value as u64 >> 1)
}

#[test]
fn better_antibodies_get_more_clones_and_fewer_flips() {
    let mut run = Run::new(search("Clonal(decay: 3), population: 3"), vec![of_bits(20)], 100_000);
    let antibodies = run.first().concat();
    let generations: Vec<_> = (0..4000).map(|_| run.fail().concat()).collect();
    assert!(generations.iter().all(|clones| clones.len() == 3 + 2 + 1));
    for (rank, (places, affinity)) in [(0..3, 1.0_f64), (3..5, 0.5), (5..6, 0.0)].into_iter().enumerate() {
        let clones = generations.iter().flat_map(|clones| &clones[places.clone()]);
        let flips = clones.map(|&clone| f64::from((gray(clone) ^ gray(antibodies[rank])).count_ones()));
        let rate = (-3.0 * affinity).exp();
        // A clone without a flip gets one.
        assert_near(mean(flips), 20.0 * rate + (1.0 - rate).powi(20), 0.06);
    }
    let mut usual = Run::new(search("Clonal()"), unit_cube(1), 1000);
    usual.first();
    assert_eq!(usual.fail().len(), (50 + 25 + 17 + 13 + 10 + 8 + 7 + 6 + 6 + 5) + 5);
}

#[test]
fn flipping_every_bit_gives_the_value_that_each_code_says() {
    // Three bits stand for 10, 12, …, 24. Of the number 1, they are 001 in both codes, and 110 is 6 or, in Gray's, 4.
    for (is_gray, flipped) in [(false, 22.0), (true, 18.0)] {
        let method =
            format!("Binary(bits: 3, gray_code: {is_gray}, crossover_rate: 0, mutation_rate: 1), population: 2");
        let run = Run::new(search(&method), vec![Variable::real(10.0, 24.0)], 1000);
        let mut run = Run(run.0.with_evaluated(&[(vec![12.4], Evaluation::new(-1.0, [], []))]).unwrap());
        run.first();
        assert!((0..20).any(|_| run.fail() == [[flipped]]));
    }
}

#[test]
fn parents_are_picked_by_rank_and_exchange_half_of_their_bits() {
    let genetic = search("Binary(gray_code: false, crossover_rate: 0.5, mutation_rate: 0), population: 3");
    let mut copies = [0.0; 3];
    let mut exchanged = Vec::new();
    for seed in 0..3000 {
        let mut run = Run(Optimizer::for_space(Space::new([of_bits(50)]), genetic.clone(), 10, seed).unwrap());
        let members: Vec<u64> = run.first().iter().map(|x| x[0] as u64).collect();
        let [first, second] = run.fail().concat().try_into().map(|pair: [f64; 2]| pair.map(|x| x as u64)).unwrap();
        if let Some(rank) = members.iter().position(|&member| member == first) {
            copies[rank] += 1.0;
            continue;
        }
        let pairs = [(0, 1), (0, 2), (1, 2)].map(|(a, b)| (members[a], members[b]));
        let (a, b) = pairs.into_iter().find(|(a, b)| (a & b, a | b) == (first & second, first | second)).unwrap();
        exchanged.push(f64::from((first ^ a).count_ones()) / f64::from((a ^ b).count_ones()));
    }
    // A first child is a copy unless it is crossed with another member.
    for (copies, chance) in copies.into_iter().zip([5.0 / 9.0, 3.0 / 9.0, 1.0 / 9.0]) {
        assert_near(copies / 3000.0, chance * (0.5 + 0.5 * chance), 0.025);
    }
    // Half of about 25 differing bits, give or take a tenth, whose mean distance from a half is 0.1 √(2/π).
    assert_near(mean(exchanged.iter().map(|share| (share - 0.5).abs())), 0.08, 0.01);
}

/// Notes the generation and the size of each population that it adapts to.
struct Witness<'a>(&'a RefCell<Vec<(u64, usize)>>);

impl Handler for Witness<'_> {
    fn update(&mut self, population: &Population) {
        self.0.borrow_mut().push((population.generation, population.len()));
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        Fitness::new(sample.objective())
    }
}

#[test]
fn the_handler_adapts_in_each_generation_and_not_to_random_newcomers() {
    let seen = RefCell::new(Vec::new());
    // Each with the sizes of its first population and of the later ones.
    let searches: [(Box<dyn Algorithm>, usize, usize); 6] = [
        (Box::new(SimulatedAnnealing::new(Witness(&seen))), 20, 20),
        (Box::new(ParticleSwarm::new(Witness(&seen))), 40, 40),
        (Box::new(AntColony::new(Witness(&seen))), 50, 50),
        (Box::new(Bees::new(Witness(&seen))), 25, 4),
        (Box::new(ClonalSelection::new(Witness(&seen))), 50, 10),
        (Box::new(BinaryGenetic::new(Witness(&seen))), 100, 100),
    ];
    for (search, first, later) in searches {
        let mut run = Run::new(search, unit_cube(1), 100_000);
        for _ in 0..41 {
            run.first();
        }
        assert_eq!(seen.take()[..3], [(1, first), (2, later), (3, later)]);
    }
}

#[test]
fn a_search_with_a_setting_out_of_range_is_refused() {
    let penalty = ron::from_str::<SearchRecipe>("(method: Annealing(), handler: Static(coefficient: Some(-1)))");
    let bad = [
        (penalty.unwrap().build(100), "the penalty coefficient"),
        (search("Annealing(cooling: 0)"), "the cooling"),
        (search("Swarm(), population: 1"), "the population"),
        (search("Swarm(weights: (NaN, 1))"), "the inertia"),
        (search("Swarm(neighbours: 0)"), "the number of neighbours"),
        (search(&format!("Ants(), population: {}", usize::MAX)), "the population"),
        (search("Ants(ants: 0)"), "the number of ants"),
        (search("Ants(evaporation: 1.5)"), "the evaporation"),
        (search("Bees(elite_sites: (2, 0))"), "the foragers of an elite site"),
        (search(&format!("Bees(other_sites: ({}, 9))", usize::MAX)), "the number of foragers"),
        (search("Clonal(selected: 0)"), "the number of antibodies selected"),
        (search("Clonal(decay: 0)"), "the decay"),
        (search("Binary(bits: 64)"), "the bits of a real variable"),
        (search("Binary(mutation_rate: -0.1)"), "the mutation rate"),
    ];
    for (search, setting) in bad {
        let made = Optimizer::for_space(Space::new(unit_cube(1)), search, 10, 1);
        assert!(matches!(made, Err(Error::Setting { name, .. }) if name == setting), "{setting}");
    }
}
