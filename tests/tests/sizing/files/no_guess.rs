//! Slips that would let a failing member pass are either read rightly or refused.

use crate::files::folder::{
    Folder, RAFTER_RESISTANCE, analysis, assert_each_refused, assert_forces, assert_is_triangle, assert_refused,
    assert_utilization,
};

#[test]
fn whatever_can_be_read_two_ways_is_refused_with_its_cure() {
    let flagged = |flag| format!("name,section,code,{flag}\nrafter,CHS 88.9x4,EC3,no\ntie,CHS 88.9x4,EC3,yes");
    assert_each_refused(&[
        (&[("loads", "node,fx,Q\nT,5,-150")], r#"--column "loads:Q=FIELD" or --column "loads:Q=ignore""#),
        (&[("loads", "node,fy,fy\nT,-5,-150")], r#"gives the fy, as "fy" does"#),
        (&[("loads", "node;fy;\nT;-5;-150")], r##""#3" holds numbers"##),
        (&[("loads", "node,fx\nT,90\nnode,fx,fy\nT,0,-1")], "above its header on line 3"),
        (&[("loads", "T,90,0\nnode,fx,fy\nT,0,-1")], "above its header on line 2"),
        (&[("loads", "node,load\nT,150")], "the force has no direction"),
        (&[("loads", "node,fy (kN/m)\nT,-150")], "is not a unit of force"),
        (&[("loads", "node,fy (tons)\nT,-15")], "is not a unit of force"),
        (&[("loads", "node,fy,mz\nT,-15,4")], "a moment on a pinned joint cannot be analysed"),
        (&[("loads", "node,fy,fz\nT,-1,-150")], "has a force along z"),
        (&[("loads", "node,x,y\nL,0,0\nR,8,0\nT,4,3")], "hold the nodes' coordinates"),
        (&[("loads", "node,x,y,fz\nT,20,-150,0")], "not where this row's coordinates say"),
        (&[("loads", "T,2,-150")], "has no header"),
        (&[("loads", "node;fy (N)\nT;-7,850")], "could mean -7850 or -7.85"),
        (&[("loads", "node\tfy (N)\nT\t-7.850")], "could mean -7.85 or -7850"),
        (&[("loads", "node,fy\n# Snow\nT,-100\n# Wind\nT,50")], "in opposite directions"),
        (&[("loads", "node,fy,direction\nT,50,down")], "the sign gives the direction"),
        (&[("loads", "node,fy,unit\nT,-60,kip")], "holds settings"),
        (&[("loads", "node,fy\n,(tons)\nT,-60")], "is not a unit of force"),
        (&[("loads", "node,-Fy\nT,60")], "has a sign"),
        (&[("loads", "node  Fx  Fy\nT       -60\nR  5   0")], "fewer cells than the header"),
        (&[("loads", "node,fx,fy,note\nT,8,5,-60")], "a decimal comma needs quotes"),
        (&[("settings", "setting,value\nsteel,S235")], "is not a known setting"),
        (&[("combinations", "ULS=1.35*loads")], "is neither a header"),
        (&[("combinations", "name,LC1,f1\nULS,loads,1.35")], "combinations.csv"),
        (&[("combinations", "name,loads\nULS,1.5*0.7")], "is not a number"),
        (&[("members", "from,to,group,Güte\nL,T,rafter,S235\nT,R,rafter,\nL,R,tie,")], "holds settings"),
        (&[("materials", ""), ("groups", "name,material,catalog\nrafter,S235JR,CHS\ntie,,CHS")], "names no material"),
        (&[("wind", "node,fx\nT,90")], "is not read, but may hold loads"),
        (&[("line loads", "member,q\n1,-9")], "the fields left are case, groups, qx"),
        (&[("nodes", "id,x,y,fx\nL,0,0,0\nR,8,0,0\nT,4,3,90")], "keep them in one place"),
        (&[("nodes", "id,x,y\nL,0,0\nR,8000,0\nT,4000,3000")], "too long for metres"),
        (&[("nodes", "id,x (ft),y (ft)\nL,0,0\nR,8,0\nT,4,3"), ("loads", "node,fy\nT,-60")], "could be in lbf or kip"),
        (&[("nodes", "10,0,0\n20,8,0\n30,4,3")], "has no header"),
        (&[("members", "from,to,group,length\nL,T,rafter,5\nT,R,rafter,5\nL,R,tie,80")], "the nodes are 8 m apart"),
        (&[("members", "from,to,group,kind\nL,T,rafter,bar\nT,R,rafter,bar\nL,R,tie,cable")], "holds settings"),
        (&[("groups", "name,area,stress_limit\nrafter,500,160\ntie,300,160")], "could be in cm2 or mm2"),
        (&[("groups", &flagged("compression_only"))], "compression only"),
        (&[("groups", &flagged("clamped"))], "holds settings"),
        (&[("supports", "node,ux,uy\nL,0,0\nR,1,0\nT,1,1")], "may mean held or free"),
        (&[("supports", "node,ux (0 = fixed),uy\nL,0,0\nR,1,0")], "may mean held or free"),
        (&[("supports", "node,type\nL,1\nR,2")], "must be the axes that are held"),
        (&[("supports", "node,fix\nL,xy\nR,")], "is empty"),
        (&[("supports", "node,fix,angle\nL,xy,0\nR,y,30")], "give normal_x and normal_y instead"),
        (&[("limits", "directions,limit\ny,30")], "in m it would be too large"),
        (&[("limits", "directions,limit\ny,L/250"), ("supports", "node,fix\nL,xy\nT,y")], "needs its span"),
        (&[("limits", "directions,limit (mm),combination\ny,30,SLS")], r#"refers to load case "SLS""#),
    ]);
}

#[test]
fn an_option_that_matches_nothing_is_refused() {
    let folder = Folder::with(&[]);
    assert_refused(folder.import().with_column("Pz", "fz").read(), r#"no table has a column "Pz""#);
    assert_refused(folder.import().with_table("lods", "loads").read(), r#"did you mean "loads"?"#);
    assert_refused(folder.import().with_up("z").read(), "the nodes have only x and y");
    assert_refused(folder.import().with_layer("0").read(), "is not a DXF drawing");
}

#[test]
fn the_decimal_mark_can_be_named_or_shown_by_another_table() {
    let loads = ("loads", "node;fy (N)\nT;-60,000");
    assert_is_triangle(&analysis(Folder::with(&[loads]).import().with_decimal_comma(false).with_force("kN").read()));
    let commas = Folder::with(&[loads, ("nodes", "id;x;y\nL;0;0\nR;8,0;0\nT;4;3")]);
    assert_forces(&commas.analysis(), &[-50.0, -50.0, 40.0]);
}

#[test]
fn one_sheet_may_serve_as_nodes_and_as_loads() {
    let sheet = "node,x,y,load_x,load_y\nL,0,0,0,0\nR,8,0,0,0\nT,4,3,0,-150";
    let analysis = Folder::with(&[("nodes", sheet), ("loads", sheet)]).analysis();
    assert_forces(&analysis, &[-125.0, -125.0, 100.0]);
    assert_utilization(&analysis, 125.0 / RAFTER_RESISTANCE);
}

#[test]
fn a_unit_without_brackets_is_read() {
    let analysis = Folder::with(&[("loads", "node,Fx,Fy kN\nT,5,-150")]).analysis();
    assert_utilization(&analysis, 128.1 / RAFTER_RESISTANCE);
}

#[test]
fn the_net_area_is_read() {
    let folder =
        Folder::strut("3 m", "140 kN", "name,section,code,net_area_factor\nstrut,CHS 48.3x3.2,EN1993,0.6", &[]);
    assert_utilization(&folder.analysis(), 140e3 / (0.9 * 0.6 * 453.4 * 490.0 / 1.25));
}

#[test]
fn self_weight_acts_in_the_plane_of_a_truss_with_three_coordinates() {
    let tables = [
        ("nodes", "id,x,y,z\nL,0,0,0\nR,8,0,0\nT,4,3,0"),
        ("supports", "node,fix\nL,xyz\nR,yz\nT,z"),
        ("loads", "node,fy,self_weight\nT,-60,yes"),
    ];
    let analysis = Folder::with(&tables).analysis();
    // Half of each rafter, of 6.763 kg/m, bears on the apex.
    let load = 60.0 + 5.0 * 6.763 * 9.807e-3;
    assert_forces(&analysis, &[-load / 1.2, -load / 1.2, load / 1.5]);
}

#[test]
fn a_space_truss_that_may_have_y_up_must_say_so() {
    let folder = Folder::with(&[
        ("nodes", "id,x,y,z\nL,0,0,0\nR,8,0,0\nB,4,0,5\nT,4,3,2"),
        ("members", "from,to,group\nL,T,rafter\nR,T,rafter\nB,T,tie"),
        ("supports", "node,fix\nL,pin\nR,pin\nB,pin"),
        ("loads", "node,fy,self_weight\nT,-1,yes"),
    ]);
    folder.assert_refused("--up y");
    let analysis = analysis(folder.import().with_up("y").read());
    let carried = |axis: usize| analysis.cases[0].nodes.iter().map(|node| node.reaction[axis]).sum::<f64>();
    black_box_tests::assert_close(&[carried(1), carried(2)], &[1.0 + analysis.mass * 9.806_65e-3, 0.0], 1e-9);
}
