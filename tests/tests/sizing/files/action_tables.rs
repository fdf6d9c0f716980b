//! Supports, strains, line loads and slack members in tables.

use black_box_tests::assert_close;
use truss_sizing::description::{LineLoad, Misfit, Settlement, Support, Temperature};

use crate::files::folder::{
    Folder, assert_each_refused, assert_forces, assert_is_triangle, assert_said_once, assert_utilization,
};

fn braced_frame(members: &str, groups: &str) -> Folder {
    Folder::with(&[
        ("nodes", "id,x (m),y (m)\na,0,0\nb,4,0\nc,4,3\nd,0,3"),
        ("members", members),
        ("supports", "node,fix\na,xy\nb,xy"),
        ("loads", "node,fx (kN)\nd,40"),
        ("groups", groups),
    ])
}

#[test]
fn one_of_two_crossed_rods_goes_slack_and_the_other_fails() {
    let members = "id,from,to,group\n1,a,d,frame\n2,b,c,frame\n3,d,c,frame\n4,a,c,rod\n5,b,d,rod";
    let header = "name,area (mm2),tension_limit (MPa),compression_limit (MPa),Tension only\nframe,2000,200,100,no\n";
    let by_member = "id,from,to,group,cable\n1,a,d,frame,no\n2,b,c,frame,\n3,d,c,frame,0\n4,a,c,rod,1\n5,b,d,rod,yes";
    for (members, rod) in [(members, "rod,200,200,200,yes"), (members, "rod,200,200,,x"), (by_member, "rod,200,200,9,")]
    {
        let found = braced_frame(members, &format!("{header}{rod}")).analysis();
        assert_forces(&found, &[0.0, -30.0, -40.0, 50.0, 0.0]);
        assert_utilization(&found, 1.25);
        assert_eq!(found.groups.len(), 2);
    }
}

#[test]
fn a_roller_with_a_normal_holds_only_that_and_springs_take_their_unit() {
    let supports = "node,fix,nx,ny,ky (kN/mm)\nL,x,,,2\nR,roller,-1,2,";
    let sprung = Support { springs: Some(vec![0.0, 2000.0]), ..Support::new("L", "x") };
    let expected = [sprung, Support { normal: Some(vec![-1.0, 2.0]), ..Support::new("R", "") }];
    assert_eq!(Folder::with(&[("supports", supports)]).description().supports, expected);
    assert_is_triangle(&Folder::with(&[("supports", "node,fix,kx,ky\nL,xy,0,0\nR,,0,5000")]).analysis());
}

#[test]
fn line_loads_alone_make_a_case_and_follow_a_group_that_is_split() {
    let members = "id,from,to,group,section\n1,L,T,rafter,\n2,T,R,rafter,CHS 114.3x5\n3,L,R,tie,";
    let snow = "Groups;qy (N/mm);On plan\nRafter;-15;yes";
    let analysis = Folder::with(&[("loads", ""), ("members", members), ("Line loads", snow)]).analysis();
    assert_forces(&analysis, &[-50.0, -50.0, 40.0]);
    // Each rafter has 60 kN, of which three fifths act along it, on 4 m of plan.
    for rafter in &analysis.cases[0].members[..2] {
        black_box_tests::assert_close(&[rafter.axial_load.abs(), rafter.moment.unwrap()], &[36.0, 30.0], 1e-12);
    }
}

#[test]
fn each_row_joins_its_case_or_begins_one() {
    let tables = [
        ("loads", "case,node,fy (kN)\nDead,T,-60"),
        ("line_loads", "case,members,qy\ndead,1; 2,-1"),
        ("settlements", "case,node,dy (mm)\nground,r,-10"),
        ("temperatures", "case,members,ΔT (°C)\nsun,all,30\nDEAD,3,-5"),
        ("misfits", "case,member,length (mm)\nground,3,-2"),
    ];
    let truss = Folder::with(&tables).description();
    let [dead, ground, sun] = &truss.load_cases[..] else { panic!("{:?}", truss.load_cases) };
    assert_eq!(dead.line_loads, [LineLoad::new([0.0, -1.0]).with_members([1, 2])]);
    assert_eq!(dead.temperatures, [Temperature { members: Some(vec![3.into()]), groups: None, change: -5.0 }]);
    assert_eq!(ground.settlements, [Settlement { node: "R".into(), displacement: vec![0.0, -0.01] }]);
    assert_eq!(ground.misfits, [Misfit { member: 3.into(), length: -0.002 }]);
    assert_eq!(sun.temperatures, [Temperature { members: None, groups: None, change: 30.0 }]);
    assert_close(&[truss.materials[0].thermal_expansion.unwrap()], &[1.2e-5], 0.0);
    assert_said_once(&truss.assumptions, "No thermal_expansion was given");
    assert_said_once(&truss.assumptions, r#"The column "qy" of the line_loads names no unit, so kN/m was assumed."#);
}

#[test]
fn what_could_be_misread_is_refused_at_its_line() {
    let two_cases = ("loads", "case,node,fy (kN)\ndead,T,-60\nsnow,T,-20");
    let in_celsius = ("materials", "name,E (MPa),density (kg/m3),fy (MPa),alpha (1/K)\nS355,210000,7850,355,1.2e-5");
    let by_both = ("line_loads", "group,member,qy\nrafter,1,-3\nrafter,2,-5");
    assert_each_refused(&[
        (&[two_cases, ("misfits", "member,length (mm)\n3,-2")], "misfits.csv:1: needs a column case"),
        (&[in_celsius, ("temperatures", "change (°F)\n50")], "only one is said to be in °F"),
        (&[in_celsius, ("temperatures", "Temperatures in °F\nmembers,change\n1,50")], "only one is said to be in °F"),
        (&[("temperatures", "change,unit\n50,°F")], "has no thermal_expansion"),
        (&[by_both], "line_loads.csv:2: names both members and groups"),
        (&[("settlements", "node,uz (mm)\nR,-2")], "settlements.csv:2: has a movement along z"),
        (&[two_cases, ("misfits", "case,member,length\nsnow,3,1\ndead,4,1")], "misfits.csv:3: a misfit in case"),
        (&[("line_loads", "members,qy (kN)\n1,-2")], "is not a unit of force for each length"),
        (&[("supports", "node,fix,settlement\nL,xy,0\nR,y,5")], "by a table of settlements"),
        (&[("Sheet7", "members,qy (kN/m)\n1,-2")], "may hold line_loads"),
    ]);
}
