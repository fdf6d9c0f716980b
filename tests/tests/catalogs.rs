//! Stored searches choose from the bundled lists by position, so a list never changes once released.

use ga_core::Problem;
use truss_sizing::Model;

/// The XXH3-64 of the values that a group without checks gets from a catalogue, in release 1.0.0.
const RELEASED: [(&str, u64); 2] = [("CHS", 0x0aa5bce790030004), ("SHS", 0xd0c77aa332855112)];

#[test]
fn the_released_catalogues_give_the_same_variables() {
    let hashes = RELEASED.map(|(catalog, _)| {
        let model = Model::parse(&format!(
            r#"(
                version: 1,
                units: (length: "m", force: "kN", mass: "kg", stress: "MPa", area: "cm2"),
                materials: [(name: "steel", youngs_modulus: 210000, density: 7850)],
                nodes: [(id: 1, at: [0, 0]), (id: 2, at: [1, 0])],
                supports: [(node: 1, fix: "xy"), (node: 2, fix: "y")],
                groups: [(name: "bar", material: "steel", catalog: "{catalog}")],
                members: [(id: 1, nodes: [1, 2], group: "bar")],
            )"#
        ));
        let space = model.unwrap().problem().unwrap().space();
        let variable = &space.variables()[0];
        let values = (0..variable.choices().unwrap()).map(|index| variable.decode(index as f64));
        (catalog, xxhash_rust::xxh3::xxh3_64(&values.flat_map(f64::to_le_bytes).collect::<Vec<_>>()))
    });
    assert_eq!(hashes, RELEASED);
}
