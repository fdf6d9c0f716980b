use ga_core::{Evaluation, Problem, Space, Variable};

/// Takes `x`, fills in `g` and `h`, and returns `f`.
type Function = fn(&[f64], &mut [f64], &mut [f64]) -> f64;

/// A benchmark given by formulas.
pub(crate) struct Formula {
    space: Space,
    function: Function,
}

impl Formula {
    pub fn new(variables: Vec<Variable>, inequalities: usize, equalities: usize, function: Function) -> Self {
        Self { space: Space::new(variables).with_inequalities(inequalities).with_equalities(equalities), function }
    }
}

/// Real variables, given as runs of (count, lower, upper).
pub(crate) fn reals(runs: &[(usize, f64, f64)]) -> Vec<Variable> {
    runs.iter().flat_map(|&(count, lower, upper)| vec![Variable::real(lower, upper); count]).collect()
}

/// `x` as an array to take apart. [`Formula`] has checked its length.
pub(crate) fn parts<const N: usize>(x: &[f64]) -> [f64; N] {
    std::array::from_fn(|index| x[index])
}

pub(crate) fn square(value: f64) -> f64 {
    value * value
}

pub(crate) fn cube(value: f64) -> f64 {
    value * value * value
}

impl Problem for Formula {
    fn space(&self) -> Space {
        self.space.clone()
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        let fits = x.len() == self.space.variables().len()
            && out.inequalities.len() == self.space.inequalities()
            && out.equalities.len() == self.space.equalities();
        if fits {
            out.objective = (self.function)(x, &mut out.inequalities, &mut out.equalities);
        } else {
            out.reset(&self.space);
        }
    }
}
