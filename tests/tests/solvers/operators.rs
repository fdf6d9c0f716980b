//! Each operator, seen through the first children that a population of two asks for.

use black_box_tests::assert_close;
use ga_core::genetic::*;
use ga_core::{Evaluation, Optimizer, Random, Request, Sample, Space, Variable};

const BOUND: f64 = 100.0;

struct Family {
    p: Vec<f64>,
    q: Vec<f64>,
    children: Vec<Vec<f64>>,
    retried: Vec<Vec<f64>>,
}

fn families(operator: impl Operator + Copy, repair: Repair) -> impl Iterator<Item = Family> {
    (0..200).map(move |seed| {
        let space = Space::new(vec![Variable::real(-BOUND, BOUND); 5]);
        let mut genetic = Genetic::steady_state(FeasibilityRules).with_population(2);
        genetic.settings.repair = repair;
        let genetic = genetic.with_operators([(operator, 1.0)]).with_selector(InTurn::default());
        let mut optimizer = Optimizer::for_space(space, genetic, 100, seed).unwrap();
        // Every point is worse than all before it.
        let mut objectives = (0..).map(f64::from);
        let [parents, children, retried] = [(); 3].map(|()| {
            let Request::Evaluate(points) = optimizer.ask() else { panic!() };
            let points = points.to_vec();
            let results = objectives.by_ref().take(points.len()).map(|objective| Evaluation::new(objective, [], []));
            optimizer.tell(&results.collect::<Vec<_>>()).unwrap();
            points
        });
        Family { p: parents[0].clone(), q: parents[1].clone(), children, retried }
    })
}

/// A selector from outside the crate: the best member, then the other.
#[derive(Default)]
struct InTurn(std::cell::Cell<usize>);

impl Selector for InTurn {
    fn select(&self, _: &Population, _: &mut Random) -> usize {
        self.0.replace(1 - self.0.get())
    }
}

impl Family {
    /// Where each gene of a child lies, with `p` at 0 and `q` at 1. Genes clamped to a bound are left out.
    fn positions(&self, child: &[f64]) -> Vec<f64> {
        let free = (0..5).filter(|&gene| child[gene].abs() < BOUND);
        free.map(|gene| (child[gene] - self.p[gene]) / (self.q[gene] - self.p[gene])).collect()
    }
}

fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::MAX, f64::MIN], |[least, most], value| [least.min(value), most.max(value)])
}

#[test]
fn blending_crossovers_cover_their_intervals() {
    use Crossover::*;
    let rules = [
        (Flat, [0.0, 1.0], false),
        (Blx { alpha: 0.3 }, [-0.3, 1.3], false),
        (Wright, [-1.0, 0.0], true),
        (WrightPerGene, [-1.0, 0.0], false),
        (Arithmetic, [0.0, 1.0], true),
        (ExtendedLine, [-0.25, 1.25], true),
        (ExtendedIntermediate, [-0.25, 1.25], false),
        (Lsx, [0.5, 0.5], true),
    ];
    for (crossover, interval, on_a_line) in rules {
        let all: Vec<_> =
            families(crossover, Repair::Clamp).map(|family| family.positions(&family.children[0])).collect();
        assert_close(&range(all.iter().flatten().copied()), &interval, 0.04);
        let aligned = all.iter().all(|genes| genes.iter().all(|gene| (gene - genes[0]).abs() < 1e-9));
        assert_eq!(aligned, on_a_line, "{crossover:?}");
    }
}

#[test]
fn exchanging_crossovers_cut_as_often_as_they_say() {
    use Crossover::*;
    for (crossover, cuts) in
        [(OnePoint, [1, 1]), (TwoPoint, [2, 2]), (Discrete, [0, 4]), (MultiParent { parents: 4 }, [0, 4])]
    {
        let counts = families(crossover, Repair::Clamp).map(|family| {
            let genes = family.positions(&family.children[0]);
            assert!(genes.iter().all(|gene| [0.0, 1.0].contains(gene)));
            genes.windows(2).filter(|pair| pair[0] != pair[1]).count() as f64
        });
        assert_eq!(range(counts), cuts.map(f64::from), "{crossover:?}");
    }
}

#[test]
fn twins_mirror_each_other() {
    for crossover in [Crossover::OnePoint, Crossover::TwoPoint, Crossover::Arithmetic, Crossover::Sbx { eta: 2.0 }] {
        for Family { p, q, children, .. } in families(crossover, Repair::Clamp) {
            for gene in (0..5).filter(|&gene| children.iter().all(|child| child[gene].abs() < BOUND)) {
                assert!((children[0][gene] + children[1][gene] - p[gene] - q[gene]).abs() < 1e-9);
            }
        }
    }
}

#[test]
fn sbx_spreads_by_its_index() {
    // The spread β is below 0.8 with probability 0.8^(η + 1) / 2.
    let genes =
        families(Crossover::Sbx { eta: 2.0 }, Repair::Clamp).flat_map(|family| family.positions(&family.children[0]));
    assert!((220..290).contains(&genes.filter(|gene| (gene - 0.5).abs() < 0.4).count()));
}

#[test]
fn geometric_lsx_and_bga_follow_their_formulas() {
    for Family { p, q, children, .. } in families(Crossover::Geometric, Repair::Clamp) {
        let means = p.iter().zip(q).map(|(p, q)| ((p + BOUND) * (q + BOUND)).sqrt() - BOUND);
        assert_close(&children[0], &means.collect::<Vec<_>>(), 1e-12);
    }
    for family in families(Crossover::Lsx, Repair::Clamp) {
        assert!(family.positions(&family.retried[0]).iter().all(|gene| (gene + 0.5).abs() < 1e-9));
    }
    let steps: Vec<f64> = families(Crossover::LinearBga, Repair::Clamp)
        .map(|family| family.positions(&family.children[0]).iter().sum())
        .collect();
    let [away, toward] = [-1.0, 1.0].map(|sign| steps.iter().filter(|&&step| step * sign > 0.0).count());
    assert!(toward > 0 && away > 5 * toward);
}

#[test]
fn a_gene_out_of_bounds_takes_the_better_parents() {
    let pairs = families(Crossover::Wright, Repair::Clamp).zip(families(Crossover::Wright, Repair::Parent));
    let mut repaired = 0;
    for (clamped, family) in pairs {
        for gene in (0..5).filter(|&gene| clamped.children[0][gene].abs() == BOUND) {
            assert_eq!(family.children[0][gene], family.p[gene]);
            repaired += 1;
        }
    }
    assert!(repaired > 100);
}

#[test]
fn mutations_move_one_gene_within_their_reach() {
    let reaches = [150.0..200.0, 10.0..40.0, 140.0..200.0, 3.9..4.0, 38.0..40.0, 0.999..1.001];
    for (&(name, mutation), reach) in Mutation::NAMED.iter().zip(reaches) {
        let steps = families(mutation, Repair::Clamp).map(|Family { p, children, .. }| {
            let steps: Vec<f64> = p.iter().zip(&children[0]).map(|(p, child)| (child - p).abs()).collect();
            assert!(steps.iter().filter(|&&step| step > 0.0).count() <= 1);
            steps.iter().sum()
        });
        assert!(reach.contains(&range(steps)[1]), "{name}");
    }
}

#[test]
fn selectors_draw_with_the_stated_chances() {
    let space = Space::new([Variable::real(0.0, 1.0)]);
    let member = |objective| Sample::new(&space, vec![0.0], &Evaluation::new(objective, [], []));
    let population = Population::new(&space, [5.0, -3.0, 1.0, 3.0].map(member).into());
    let chances = [
        (Selection::Ranking { pressure: 2.0 }, [7.0, 5.0, 3.0, 1.0].map(|share| share / 16.0)),
        (Selection::Ranking { pressure: 1.0 }, [0.25; 4]),
        (Selection::Tournament { size: 3 }, [37.0, 19.0, 7.0, 1.0].map(|share| share / 64.0)),
        (Selection::Roulette, [8.0, 4.0, 2.0, 0.0].map(|share| share / 14.0)),
    ];
    for (selection, expected) in chances {
        let (mut shares, mut random) = ([0.0; 4], Random::new(3));
        (0..100_000).for_each(|_| shares[selection.select(&population, &mut random)] += 1e-5);
        assert_close(&shares, &expected, 0.02);
    }
}
