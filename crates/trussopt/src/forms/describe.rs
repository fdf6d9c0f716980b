//! Chooses the generator for a form.

use truss_sizing::description::{Description, Material, UnitNames};

use super::frame::STEEL;
use super::settings::{Form, Refusal, Settings};
use super::{loads, plane, space};

/// The truss with these settings, in S355 to EN 1993. Its `assumptions` say what else was taken for granted.
///
/// # Errors
/// The first setting that is out of range, or does not suit the form.
pub fn describe(settings: &Settings) -> Result<Description, Refusal> {
    settings.check()?;
    let actions = loads::actions(&settings.loads)?;
    let truss = Description::new(UnitNames::new("m", "kN", "kg").with_stress("MPa").with_area("cm2"))
        .with_materials([Material::new(STEEL, 210_000.0, 7850.0).with_yield_stress(355.0)]);
    match settings.form {
        Form::Grid => space::grid(settings, &actions, truss),
        Form::Tower => Ok(space::tower(settings, &actions, truss)),
        Form::Pratt | Form::Howe | Form::Warren | Form::Fink => plane::truss(settings, &actions, truss),
    }
}
