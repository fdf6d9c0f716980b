use crate::Response;
use crate::geometry::Geometry;
use crate::loads::Loads;

/// The memory behind a [`Response`].
#[derive(Clone, Debug)]
pub(crate) struct Results {
    pub areas: Vec<f64>,
    /// The displacements of the solved cases, then those of the combinations.
    pub fields: Vec<f64>,
    /// The stresses of each result.
    pub stresses: Vec<f64>,
    /// Whether each member is slack, laid out like the stresses. Empty if none can be.
    pub slack: Vec<bool>,
}

impl Results {
    pub fn new(geometry: &Geometry, loads: &Loads) -> Self {
        Self {
            areas: vec![0.0; geometry.bars.len()],
            fields: vec![0.0; (loads.solved.len() + loads.combinations.len()) * geometry.field_len()],
            stresses: vec![0.0; loads.results() * geometry.bars.len()],
            slack: vec![false; if geometry.ties.is_empty() { 0 } else { loads.results() * geometry.bars.len() }],
        }
    }

    /// Where the displacements that are reported start in `fields`.
    #[inline]
    pub fn first_reported(&self, geometry: &Geometry, loads: &Loads) -> usize {
        self.fields.len() - loads.results() * geometry.field_len()
    }

    #[inline]
    pub fn response<'a>(&'a self, geometry: &'a Geometry, loads: &'a Loads) -> Response<'a> {
        let displacements = &self.fields[self.first_reported(geometry, loads)..];
        Response {
            geometry,
            loads,
            areas: &self.areas,
            displacements,
            stresses: &self.stresses,
            slack: &self.slack,
            displaced_at: &[],
        }
    }
}
