//! Tables as people keep them all give the same truss.

use black_box_tests::assert_close;

use crate::files::folder::{
    Folder, Tables, analysis, assert_forces, assert_is_triangle, assert_said_once, assert_utilization,
};

#[test]
fn headings_and_cells_may_be_written_in_many_ways() {
    let layouts: &[(&str, &str)] = &[
        ("nodes", "Node No.,X-Coord (m),Y-Coord (m)\nL,0,0\nR,8,0\nT,4,3"),
        ("nodes", "Joint #,Coord. X [m],y_m\nL,0,0\nR,8,0\nT,4,3"),
        ("nodes", "id,x,y\n-,[m],[mm]\nL,0,0\nR,8,0\nT,4,3000"),
        ("nodes", "id,x,y\nL,0 m,0 m\nR,8 m,0\nT,400cm,3 m"),
        ("nodes", "Node,Coordinates (m),\n,X,Y\nL,0,0\nR,8,0\nT,4,3"),
        ("nodes", ",id,x,y,Remarks\n0,L,0,0,left\n1,R,8,0,\n2,T,4,3,2nd floor"),
        ("nodes", "| id | x | y |\n|---|---|---|\n| L | 0 | 0 |\n| R | 8 | 0 |\n| T | 4 | 3 |"),
        ("nodes", "All dimensions in mm\nid,x,y\nL,0,0\nR,8000,0\nT,4000,3000"),
        ("nodes", "L  0 0\nR  8 0\nT  4 3"),
        ("members", "Element,Node A,Node B,group\n1,L,T,rafter\n2,T,R,rafter\n3,L,R,tie"),
        ("members", "Bar ID,ni,nj,Group,L (mm)\n1,l,t,Rafter,5000\n2,T,R,rafter,5000\n3,L,R,tie,8000\nTotal,,,,18000"),
        ("members", "Node (start),Node (end),Layer\nL,T,rafter\nT,R,rafter\nL,R,tie"),
        ("members", "1,L,T,rafter\n2,T,R,rafter\n3,L,R,tie"),
        ("supports", "node,ux,uy\nL,1,1\nR,0,1"),
        ("supports", "node,x,y\nL,TRUE,TRUE\nR,FALSE,TRUE"),
        ("supports", "Joint,UX,UY,UZ,RX,RY,RZ\nL,Fixed,Fixed,Fixed,Free,Free,Free\nR,Free,Fixed,Fixed,Free,Free,Free"),
        ("supports", "node,free_x,free_y\nL,0,0\nR,1,0\nT,1,1"),
        ("supports", "Node,Type\nL,Pinned\nR,roller support"),
        ("supports", "node,direction\nL,1\nL,2\nR,2"),
        ("supports", "x,y,fix\n0,0,ux uy\n8,0,uy"),
        ("supports", "L,xy\nR,y"),
        ("loads", "node,Fx,Fy kN\nT,0,(60)"),
        ("loads", "node,Py (kN),Mz\nT,-40,0\nT,20-,0\nTOTAL,-60,0"),
        ("loads", "node,x,y\nT,0,-60"),
        ("loads", "node,direction,Load (kN)\nT,Y,−60"),
        ("loads", "T,0,-60"),
        ("loads", "id,node,direction,force\n1,T,-Y,60"),
        ("supports", "Joint,U1,U2,U3,R1,R2,R3\nL,Yes,Yes,Yes,No,No,No\nR,No,Yes,No,No,No,No"),
        ("groups", "No.,Name,Section\n1,rafter,CHS 88.9x3.2\n2,tie,CHS 33.7x3.2"),
        ("materials", "name\nS355J2H"),
        ("groups", "Group,Profile,Design code\nrafter,CHS 88.9x3.2,EC3\ntie,CHS 33.7x3.2,EN 1993-1-1"),
        ("materials", "Grade,E (GPa),Unit weight (kN/m3),fy (N/mm²),nu\nS355,210,77,355,0.3"),
        ("materials", "name,E,rho,fy\nS355,2.1e11,7850,355e6"),
        ("materials", ""),
    ];
    for layout in layouts {
        println!("{layout:?}");
        assert_is_triangle(&Folder::with(&[*layout]).analysis());
    }
}

#[test]
fn five_languages_are_read() {
    let languages = [
        [
            ("01 Joints", "Joint;X;Y"),
            ("Elements", "Element;Start;End;Group"),
            ("Restraints", "Joint;Support\nL;hinged\nR;roller"),
            ("Nodal loads", "Joint;Force Y"),
            ("Properties", "Group;Section;Code"),
        ],
        [
            ("nós", "Nó;x (m);y (m)"),
            ("barras", "Barra;Nó inicial;Nó final;Grupo"),
            ("apoios", "Número do nó;Restrição\nL;fixo\nR;móvel"),
            ("cargas", "Nó;Força Y (kN)"),
            ("grupos", "Grupo;Seção;Norma"),
        ],
        [
            ("nudos", "Nudo;Coordenada X;Coordenada Y"),
            ("elementos", "Elemento;Nodo i;Nodo j;Grupo"),
            ("apoyos", "Nodo;Tipo de apoyo\nL;articulado\nR;rodillo"),
            ("fuerzas", "Nodo;Carga en Y"),
            ("grupos", "Nombre;Perfil;Norma"),
        ],
        [
            ("Knoten", "Knoten-Nr.;x [m];y [m]"),
            ("Stäbe", "Stab;Anfangsknoten;Endknoten;Gruppe"),
            ("Auflager", "Knoten;Lagerart\nL;Festlager\nR;Loslager"),
            ("Lasten", "Knoten;Fy [kN]"),
            ("Gruppen", "Gruppe;Querschnitt;Norm"),
        ],
        [
            ("nœuds", "N° nœud;x;y"),
            ("barres", "Barre;Nœud de départ;Nœud d'arrivée;Groupe"),
            ("appuis", "Nœud;Type d'appui\nL;rotule\nR;rouleau"),
            ("charges", "Nœud;Fy"),
            ("groupes", "Groupe;Profil;Norme"),
        ],
    ];
    let [nodes, members] = ["L;0;0\nR;8,0;0\nT;4,0;3", "1;L;T;a\n2;T;R;a\n3;L;R;b"];
    // The supports are words of each language, so their rows stand with their header.
    let rows = [nodes, members, "", "T;-60,0", "a;CHS 88.9x3.2;EC3\nb;CHS 33.7x3.2;EC3"];
    for tables in languages {
        let folder = Folder::empty();
        for ((name, header), rows) in tables.into_iter().zip(rows) {
            folder.write(&format!("{name}.csv"), format!("{header}\n{rows}"));
        }
        assert_is_triangle(&folder.analysis());
    }
}

#[test]
fn what_a_layout_leaves_open_is_said() {
    let assert_says = |words: &str, tables: Tables| {
        let analysis = Folder::with(tables).analysis();
        assert_is_triangle(&analysis);
        assert_said_once(&analysis.assumptions, words);
    };
    let nodes = ("nodes", "x (m),y (m)\n0,0\n8,0\n4,3");
    let members = ("members", "i,j,group\n1,3,rafter\n3,2,rafter\n1,2,tie");
    let tables = [nodes, members, ("supports", "node,fix\n1,xy\n2,y"), ("loads", "node,fy (kN)\n3,-60")];
    assert_says("nodes have no ids, so their rows were numbered from 1", &tables);

    let members = ("members", "i,j,group\n0,2,rafter\n2,1,rafter\n0,1,tie");
    let tables = [("nodes", "0,0\n8,0\n4,3"), members, ("supports", "0,1,1\n1,0,1"), ("loads", "2,0,-60")];
    assert_says("numbered from 0", &tables);
    assert_says("1 was taken as held", &[("supports", "node,ux,uy\nL,1,1\nR,0,1")]);

    let nodes = ("nodes", "id,x,y,z\nL,0,0,0\nR,8,0,0\nT,4,3,0");
    assert_says("plane, with y up", &[nodes, ("supports", "node,fix\nL,xyz\nR,yz\nT,z")]);

    let nodes = ("nodes", "id,x,y,z\nL,0,2,0\nR,8,2,0\nT,4,2,3");
    assert_says("plane, with z up", &[nodes, ("supports", "node,fix\nL,pin\nR,z"), ("loads", "node,fz\nT,-60")]);

    let nodes = ("nodes", "id,x,z\nL,0,0\nR,8,0\nT,4,3");
    let tables = [nodes, ("supports", "node,fix\nL,xz\nR,roller"), ("loads", "node,fx,fy,fz\nT,0,0,-60")];
    assert_says("calls its axes x and z x and y", &tables);

    let members = ("members", "from,to,section\nL,T,CHS 88.9x3.2\nT,R,CHS 88.9x3.2\nL,R,CHS 33.7x3.2");
    assert_says("EN1993 was assumed", &[members, ("groups", "")]);

    let nodes = ("nodes", "id,x,y,fix_x,fix_y,Fy\nL,0,0,1,1,0\nR,8,0,0,1,0\nT,4,3,0,0,-60");
    assert_says("kN was assumed", &[nodes, ("supports", ""), ("loads", "")]);
}

#[test]
fn sizes_and_moduli_may_stand_beside_the_members() {
    let members = "from,to,A (mm2),E (GPa),allowable stress (MPa)\nL,T,500,200,160\nT,R,500,200,160\nL,R,200,70,100";
    let analysis = Folder::with(&[("members", members), ("groups", ""), ("materials", "")]).analysis();
    assert_utilization(&analysis, 40e3 / 200.0 / 100.0);
    assert_eq!(analysis.groups.len(), 2);
    assert_close(&[analysis.cases[0].nodes[1].displacement[0]], &[40e3 * 8.0 / (70e3 * 200.0)], 1e-9);

    // One member of a group has a section of its own, and keeps the group's code.
    let members = "from,to,group,section\nL,T,rafter,\nT,R,rafter,CHS 60.3x3.2\nL,R,tie,";
    let analysis = Folder::with(&[("members", members)]).analysis();
    let failing: Vec<bool> = analysis.cases[0].members.iter().map(|member| member.utilization > 1.0).collect();
    assert_eq!(failing, [false, true, false]);
}

#[test]
fn combinations_may_be_a_matrix_either_way_round() {
    let loads = ("loads", "case,node,fy (kN)\ndead,T,-20\nsnow,T,-22");
    let matrices = [
        "Combination,Type,Dead,Snow\nfull,ULS,1.35,1.5\nlight,ULS,1,0",
        "No.,name,formula\n1,full,1.35 dead + 1.5*snow\n2,light,dead",
        ",full,light\ndead,1.35,1\nsnow,1.5,",
        "name,case,factor\nfull,dead,1.35\nfull,snow,1.5\nlight,dead,1",
    ];
    for matrix in matrices {
        let analysis = Folder::with(&[loads, ("combinations", matrix)]).analysis();
        assert_is_triangle(&analysis);
        assert_said_once(&analysis.assumptions, r#"is 1.35 × "dead" + 1.5 × "snow"."#);
        assert_said_once(&analysis.assumptions, r#"is 1 × "dead"."#);
    }
}

#[test]
fn american_units_are_known_by_their_everyday_names() {
    let nodes = ("nodes", "id,x (feet),y (feet)\nL,0,0\nR,8,0\nT,4,3");
    for (loads, scale) in [("node,Fy (kips)\nT,-6", 0.1), ("node,fy\nT,\"-6,000.0 lbs\"", 100.0)] {
        let analysis = Folder::with(&[nodes, ("loads", loads)]).analysis();
        assert_forces(&analysis, &[-50.0 * scale, -50.0 * scale, 40.0 * scale]);
    }
}

#[test]
fn a_limit_applies_in_its_own_combinations() {
    let loads = ("loads", "case,node,fy (kN)\ndead,T,-40\nlive,T,-20");
    let combinations =
        ("combinations", "name,purpose,case,factor\ntotal,both,dead,1\ntotal,both,live,1\nlive only,SLS,live,1");
    let tables = [
        "combination,directions,limit (mm)\ntotal,y,8\nlive only,y,3",
        "combinations,directions,limit,span (m)\nall,vertical,L/1000,\nLive only,y,L/1000,3",
    ];
    for limits in tables {
        let analysis = Folder::with(&[loads, combinations, ("limits", limits)]).analysis();
        let found: Vec<f64> = analysis.limits.iter().flat_map(|limit| [-limit.value, limit.limit]).collect();
        assert_close(&found, &[5.62e-3, 8e-3, 1.87e-3, 3e-3], 1e-3);
        assert!(analysis.feasible);
        if limits.contains("L/") {
            assert_said_once(&analysis.assumptions, "for a span of 8 m, the distance between the supports");
        }
    }
}

#[test]
fn options_map_or_ignore_what_is_not_known() {
    let members = ("members", "2,L,T,rafter\n2,T,R,rafter\n2,L,R,tie");
    let folder = Folder::with(&[("loads", ""), ("Blatt3", "Wo,Wieviel (N),Preis\nT,-60000,12"), members]);
    let mut import = folder.import().with_column("Wo", "node").with_column("Wieviel", "fy");
    import = import.with_column("Preis", "ignore");
    for (field, position) in ["ignore", "from", "to", "group"].into_iter().zip(1..) {
        import = import.with_column(format!("members:#{position}"), field);
    }
    let analysis = analysis(import.with_table("Blatt3", "loads").with_force("kN").read());
    assert_is_triangle(&analysis);
    assert_said_once(&analysis.assumptions, r#"The column "Preis" of the loads was ignored"#);
}

#[test]
fn each_sheet_that_is_mapped_as_loads_is_a_case_and_may_have_its_signs_reversed() {
    let combinations = ("combinations", "name,dead,snow\nULS,1.35,1.5");
    let folder = Folder::with(&[("loads", ""), ("Dead", "node,P\nT,20"), ("Snow", "node,P\nT,22"), combinations]);
    let import = folder.import().with_table("Dead", "loads").with_table("Snow", "loads").with_column("P", "-fy");
    assert_is_triangle(&analysis(import.read()));
}

#[test]
fn a_legacy_code_page_is_named_and_can_be_chosen() {
    let folder = Folder::with(&[]);
    folder.write("loads.csv", b"case,node,fy (kN)\n\xf1\xed\xe5\xe3 \xed\xe0 \xea\xf0\xfb\xf8\xe5,T,-60");
    let detected = folder.analysis();
    assert_eq!(detected.cases[0].name, "снег на крыше");
    assert_said_once(&detected.warnings, "was read as windows-1251");
    assert!(analysis(folder.import().with_encoding("latin1").read()).cases[0].name.starts_with("ñíåã"));
}
