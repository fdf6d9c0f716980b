//! From new areas to stresses in all load cases.

use std::hint::black_box;

use anyhow::{Context, Result};
use benchmarks::{Benchmark, generate};
use experiments::Table;
use faer::Mat;
use faer::linalg::solvers::Solve;
use faer::sparse::{SparseColMat, Triplet};
use ga_core::{Problem, Random};
use truss_fem::{Analyzer, Solver};
use truss_sizing::{Analysis, Format, Model};

use crate::measure::{ROUNDS, agree, rounds, seconds_each};
use crate::python;

/// Random designs of one model, as its groups' areas and as its members'.
pub struct Work {
    model: Model,
    layout: Analysis,
    modulus: f64,
    designs: Vec<Vec<f64>>,
    areas: Vec<Vec<f64>>,
}

impl Work {
    fn new(model: Model, count: usize) -> Result<Self> {
        let (space, mut random) = (model.problem()?.space(), Random::new(1));
        let mut draw =
            || space.variables().iter().map(|variable| variable.decode(variable.random_gene(&mut random))).collect();
        let designs: Vec<Vec<f64>> = (0..count).map(|_| draw()).collect();
        let areas = designs.iter().map(|x| Ok(model.design(x)?.member_areas())).collect::<Result<_>>()?;
        let file: serde_json::Value = serde_json::from_str(&model.to_text(Format::Json)?)?;
        let modulus = file["materials"][0]["youngs_modulus"].as_f64().context("no modulus")?;
        Ok(Self { layout: model.design(&designs[0])?.analyze()?, model, modulus, designs, areas })
    }

    pub fn named(name: &str) -> Result<Self> {
        Self::new(Benchmark::named(name)?.model()?.context("not a truss")?, 64)
    }

    fn single(&self, solver: Solver) -> Result<f64> {
        let mut analyzer = Analyzer::with_solver(self.model.truss(), self.model.loading(), solver)?;
        seconds_each(self.areas.len(), || {
            self.areas.iter().try_for_each(|areas| Ok(_ = black_box(analyzer.solve(areas)?.response().stresses(0))))
        })
    }

    fn batched(&self) -> Result<f64> {
        let mut analyzer = Analyzer::with_solver(self.model.truss(), self.model.loading(), Solver::Compiled)?;
        seconds_each(self.areas.len(), || {
            Ok(analyzer
                .solve_batch(&self.areas, |_, response| _ = black_box(response.map(|response| response.stresses(0)))))
        })
    }

    /// Checks a peer's stresses for the last design.
    fn check(&self, peer: &str, stresses: &[f64]) -> Result<()> {
        let ours = self.model.design(&self.designs[self.designs.len() - 1])?.analyze()?;
        agree(
            peer,
            &ours.cases.iter().flat_map(|case| &case.members).map(|member| member.stress).collect::<Vec<_>>(),
            stresses,
            1e-9,
        )
    }

    pub fn opensees(&self) -> Result<f64> {
        let answer = python::call("opensees_updated", &python::truss_job(&self.layout, self.modulus, &self.designs))?;
        self.check("OpenSees", &answer.values).map(|()| answer.seconds)
    }

    /// What a program that calls faer directly would do, keeping its symbolic factorisation.
    fn plain_faer(&self) -> Result<f64> {
        use faer::sparse::linalg::solvers::{Llt, SymbolicLlt};
        let Analysis { nodes, members, cases, .. } = &self.layout;
        let free: Vec<_> = self.model.truss().degrees_of_freedom().map(|(node, axis)| (node, axis as usize)).collect();
        // Each member's equations, with its elongation for a unit displacement in each.
        let terms = members.iter().map(|member| {
            let cosine =
                |axis: usize| (nodes[member.ends[1]].at[axis] - nodes[member.ends[0]].at[axis]) / member.length;
            let own = free.iter().enumerate().filter(|(_, (node, _))| member.ends.contains(node));
            own.map(|(row, &(node, axis))| (row, if node == member.ends[1] { cosine(axis) } else { -cosine(axis) }))
                .collect::<Vec<_>>()
        });
        let terms: Vec<_> = terms.collect();
        let load = |row: usize, case: usize| {
            cases[case].loads.iter().filter(|load| load.0 == free[row].0).map(|load| load.1[free[row].1]).sum()
        };
        let (loads, mut symbolic, mut stresses) = (Mat::from_fn(free.len(), cases.len(), load), None, Vec::new());
        faer::set_global_parallelism(faer::Par::Seq);
        let seconds = seconds_each(self.areas.len(), || {
            for areas in &self.areas {
                let mut entries = Vec::new();
                for ((member, terms), area) in members.iter().zip(&terms).zip(areas) {
                    let pairs = terms.iter().flat_map(|a| terms.iter().filter(|b| b.0 <= a.0).map(move |b| (a, b)));
                    entries.extend(
                        pairs.map(|(a, b)| Triplet::new(a.0, b.0, self.modulus * area / member.length * a.1 * b.1)),
                    );
                }
                let matrix = SparseColMat::<usize, f64>::try_new_from_triplets(free.len(), free.len(), &entries)?;
                let pattern =
                    symbolic.take().map_or_else(|| SymbolicLlt::try_new(matrix.symbolic(), faer::Side::Lower), Ok)?;
                let moved =
                    Llt::try_new_with_symbolic(symbolic.insert(pattern).clone(), matrix.as_ref(), faer::Side::Lower)?
                        .solve(&loads);
                let stress = |case: usize, member: usize| {
                    terms[member].iter().map(|&(row, term)| term * moved[(row, case)]).sum::<f64>() * self.modulus
                        / members[member].length
                };
                stresses = (0..cases.len() * members.len())
                    .map(|index| stress(index / members.len(), index % members.len()))
                    .collect();
            }
            Ok(())
        })?;
        self.check("faer", &stresses).map(|()| seconds)
    }
}

pub fn small_trusses() -> Result<Table> {
    let mut table = Table::new([
        "truss",
        "OpenSees, µs",
        "plain faer, µs",
        "single, µs",
        "batch, µs",
        "OpenSees / single",
        "OpenSees / batch",
        "single / batch",
    ]);
    for name in ["truss10-continuous", "truss25-discrete", "truss72-continuous", "truss200-continuous"] {
        let work = Work::named(name)?;
        let [opensees, faer, single, batch] = rounds(ROUNDS, || {
            Ok([work.opensees()?, work.plain_faer()?, work.single(Solver::Automatic)?, work.batched()?])
        })?;
        let times = [&opensees, &faer, &single, &batch].map(|rounds| rounds.median(1e6));
        table.push([name.into()].into_iter().chain(times).chain([
            opensees.over(&single),
            opensees.over(&batch),
            single.over(&batch),
        ]));
    }
    Ok(table)
}

/// The evidence for where `truss-fem` changes from its compiled kernel to faer.
pub fn both_solvers() -> Result<Table> {
    let mut table = Table::new(["truss", "chosen", "members", "compiled, µs", "sparse, µs", "sparse / compiled"])
        .with_text_columns(2);
    let roofs =
        [6, 12, 18, 24, 36].map(|bays| Work::new(Model::parse(&generate::roof(bays, generate::Sizes::Continuous))?, 2));
    for work in
        ["truss10-continuous", "truss72-continuous", "truss200-continuous"].map(Work::named).into_iter().chain(roofs)
    {
        let work = work?;
        let [compiled, sparse] = rounds(ROUNDS, || Ok([work.single(Solver::Compiled)?, work.single(Solver::Sparse)?]))?;
        let chosen = format!("{:?}", Analyzer::new(work.model.truss(), work.model.loading())?.solver()).to_lowercase();
        table.push([
            work.model.name().into(),
            chosen,
            work.layout.members.len().to_string(),
            compiled.median(1e6),
            sparse.median(1e6),
            sparse.over(&compiled),
        ]);
    }
    Ok(table)
}
