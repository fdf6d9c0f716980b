/// A quantity that changes geometrically as a search goes on.
#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    /// Its value at the start.
    pub first: f64,
    /// Its value at the end.
    pub last: f64,
}

impl Schedule {
    /// Its value at a `progress` that runs from 0 to 1. Beyond 1 it goes on changing at the same rate.
    pub fn at(self, progress: f64) -> f64 {
        self.first * libm::pow(self.last / self.first, progress)
    }
}
