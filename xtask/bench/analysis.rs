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

/// A member's elongation for a unit displacement in one equation.
struct Term {
    equation: usize,
    cosine: f64,
}

impl Work {
    fn new(model: Model, count: usize) -> Result<Self> {
        let space = model.problem()?.space();
        let mut random = Random::new(1);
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
            for areas in &self.areas {
                black_box(analyzer.solve(areas)?.response().stresses(0));
            }
            Ok(())
        })
    }

    fn batched(&self) -> Result<f64> {
        let mut analyzer = Analyzer::with_solver(self.model.truss(), self.model.loading(), Solver::Compiled)?;
        seconds_each(self.areas.len(), || {
            analyzer.solve_batch(&self.areas, |_, response| {
                let _ = black_box(response.map(|response| response.stresses(0)));
            });
            Ok(())
        })
    }

    /// Checks a peer's stresses for the last design.
    fn check(&self, peer: &str, stresses: &[f64]) -> Result<()> {
        let ours = self.model.design(&self.designs[self.designs.len() - 1])?.analyze()?;
        let ours: Vec<f64> = ours.cases.iter().flat_map(|case| &case.members).map(|member| member.stress).collect();
        agree(peer, &ours, stresses, 1e-9)
    }

    pub fn opensees(&self) -> Result<f64> {
        let answer = python::call("opensees_updated", &python::truss_job(&self.layout, self.modulus, &self.designs))?;
        self.check("OpenSees", &answer.values)?;
        Ok(answer.seconds)
    }

    /// Each member's terms.
    fn elongation_terms(&self) -> Vec<Vec<Term>> {
        let Analysis { nodes, members, .. } = &self.layout;
        let mut all = Vec::new();
        for member in members {
            let [from, to] = member.ends;
            let mut terms = Vec::new();
            for (equation, (node, axis)) in self.model.truss().degrees_of_freedom().enumerate() {
                if member.ends.contains(&node) {
                    let cosine = (nodes[to].at[axis as usize] - nodes[from].at[axis as usize]) / member.length;
                    terms.push(Term { equation, cosine: if node == to { cosine } else { -cosine } });
                }
            }
            all.push(terms);
        }
        all
    }

    /// A row for each equation and a column for each case.
    fn load_matrix(&self) -> Mat<f64> {
        let cases = &self.layout.cases;
        let free: Vec<_> = self.model.truss().degrees_of_freedom().collect();
        Mat::from_fn(free.len(), cases.len(), |equation, case| {
            let (node, axis) = free[equation];
            let at_node = cases[case].loads.iter().filter(|(loaded, _)| *loaded == node);
            at_node.map(|(_, force)| force[axis as usize]).sum()
        })
    }

    /// What a program that calls faer directly would do, keeping its symbolic factorisation.
    fn plain_faer(&self) -> Result<f64> {
        use faer::sparse::linalg::solvers::{Llt, SymbolicLlt};
        let Analysis { members, cases, .. } = &self.layout;
        let terms = self.elongation_terms();
        let loads = self.load_matrix();
        let equations = loads.nrows();
        let mut symbolic = None;
        let mut stresses = Vec::new();
        faer::set_global_parallelism(faer::Par::Seq);
        let seconds = seconds_each(self.areas.len(), || {
            for areas in &self.areas {
                let mut entries = Vec::new();
                for ((member, terms), area) in members.iter().zip(&terms).zip(areas) {
                    let pairs = terms
                        .iter()
                        .flat_map(|a| terms.iter().filter(|b| b.equation <= a.equation).map(move |b| (a, b)));
                    entries.extend(pairs.map(|(a, b)| {
                        Triplet::new(a.equation, b.equation, self.modulus * area / member.length * a.cosine * b.cosine)
                    }));
                }
                let matrix = SparseColMat::<usize, f64>::try_new_from_triplets(equations, equations, &entries)?;
                let pattern =
                    symbolic.take().map_or_else(|| SymbolicLlt::try_new(matrix.symbolic(), faer::Side::Lower), Ok)?;
                let moved =
                    Llt::try_new_with_symbolic(symbolic.insert(pattern).clone(), matrix.as_ref(), faer::Side::Lower)?
                        .solve(&loads);
                let stress = |case: usize, member: usize| {
                    terms[member].iter().map(|term| term.cosine * moved[(term.equation, case)]).sum::<f64>()
                        * self.modulus
                        / members[member].length
                };
                stresses = (0..cases.len() * members.len())
                    .map(|index| stress(index / members.len(), index % members.len()))
                    .collect();
            }
            Ok(())
        })?;
        self.check("faer", &stresses)?;
        Ok(seconds)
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
        table.push([
            name.into(),
            opensees.median(1e6),
            faer.median(1e6),
            single.median(1e6),
            batch.median(1e6),
            opensees.over(&single),
            opensees.over(&batch),
            single.over(&batch),
        ]);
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
