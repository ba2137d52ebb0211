//! One road for input: every format gives its weights to every problem, by the same rules.

use crate::common::*;
use crate::exports::summary;
use qualex::io::{Input, QuboFormat, Reader, Vartype};
use qualex::{MaxCut, Qubo};
use std::io::Write;

fn input<'a>(name: &str, text: &'a str) -> Input<'a> {
    Input::stream(name, text.as_bytes())
}

fn cut(mut reader: Reader, text: &str) -> Result<MaxCut, String> {
    reader.max_cut(input("in", text)).map(|file| file.problem).map_err(|error| error.to_string())
}

/// A path whose edges weigh 5 and −2.5.
const PATHS: [&str; 17] = [
    "p edge 3 2\ne 1 2 5\ne 2 3 -2.5\n",
    "3 2\n0 1 5\n1 2 -2.5\n",
    "3 2 1\n2 5\n1 5 3 -2.5\n2 -2.5\n",
    "0,5,0\n5,0,-2.5\n0,-2.5,0\n",
    "0 5 0\n0 0 -2.5\n0 0 0\n",
    ",a,b,c\nc,0,-2.5,0\na,0,5,0\nb,5,0,-2.5\n",
    "%%MatrixMarket matrix array real symmetric\n3 3\n0\n5\n0\n0\n-2.5\n0\n",
    "%%MatrixMarket matrix coordinate real symmetric\n%3 3 2\n2 1 5\n3 2 -2.5\n",
    "*Vertices 3\n*Edges\n1 2 5\n2 3 -2.5 c Red\n",
    "a b {'weight': np.float64(5.0)} \nb c {\"note\": \"x, 'weight': 9\", \"weight\": -2.5}\n",
    "a,b,{'weight': 5, 'k': (1, 2)}\nb,c,{'weight': -2.5}\n",
    "a b 5 # heavy\nb c -2.5\n",
    "comment \"x\" graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ]
     edge [ source 1 target 2 value 5 ] edge [ source 2 target 3 weight -2.5 ] ]",
    r#"<graphml><key id="w" for="edge" attr.name="weight"><default>5</default></key><graph><node id="a"/><node id="b"/>
    <node id="c"/><edge source="a" target="b"/><edge source="b" target="c"><data key="w">-2.5</data></edge></graph></graphml>"#,
    r#"<gexf><graph><nodes><node id="a"/><node id="b"/><node id="c"/></nodes><edges>
    <edge source="a" target="b" weight="5"/><edge source="b" target="c" weight="-2.5"/></edges></graph></gexf>"#,
    r#"{"multigraph": true, "nodes": [{"id": 0, "x": NaN}, {"id": 1}, {"id": 2}], "links": [{"source": 0, "target": 1,
    "weight": 2}, {"source": 1, "target": 0, "weight": 3}, {"source": 1, "target": 2, "data": {"weight": "-2.5"}}]}"#,
    r#"{"elements": [{"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": {"source": "a", "target": "b", "weight": 5}},
    {"data": {"id": "c"}}, {"data": {"source": "b", "target": "c", "weight": -2.5}}]}"#,
];

#[test]
fn every_format_gives_its_edge_weights_to_a_cut_a_clique_and_a_threshold() {
    let path = |a, b| MaxCut::new(3, [(0, 1, a), (1, 2, b)]).unwrap();
    for text in PATHS {
        assert_eq!(cut(Reader::default(), text), Ok(path(5.0, -2.5)), "{text}");
        assert_eq!(cut(Reader::default().edge_weights("unit"), text).map(|_| ()), Ok(()), "{text}");
        let clique = Reader::default().edge_clique_file(input("in", text), Some(3)).unwrap();
        assert_eq!(clique.problem.value(&[0, 1, 2]).unwrap(), 2.5, "{text}");
        for (test, edges) in [("value>1", 1), ("abs(value)>1", 2), ("value>9", 0)] {
            let mut reader = Reader::default().keep_rows(test).unwrap();
            reader.graph(input("in", text)).unwrap();
            let contents = reader.contents().unwrap();
            assert_eq!((contents.vertices, contents.edges), (3, edges), "{test}: {text}");
        }
    }
    for text in ["a b {'cost': 5}\nb c {'cost': 1}\n", "from,to,weight,cost\na,b,7,5\nb,c,7,1\n"] {
        assert_eq!(cut(Reader::default().edge_weights("cost"), text), Ok(path(5.0, 1.0)));
        assert_mentions(
            cut(Reader::default().edge_weights("price"), text).unwrap_err(),
            "\"price\"",
        );
    }
}

#[test]
fn counts_above_a_list_are_read_alike_for_every_problem() {
    for counts in ["7", "7 4", "7\n4", "7 4 1", "7 7 4"] {
        for first in [0, 1] {
            let rows: String = (first..first + 4).map(|v| format!("{v} {} 2\n", v + 2)).collect();
            let text = format!("{counts}\n{rows}");
            let mut reader = Reader::default().header(true);
            let file = reader.max_cut(input("in", &text)).unwrap();
            assert_eq!(
                (file.labels.id(0), file.problem.value(&[0, 1]).unwrap()),
                (Some(first), 4.0)
            );
            assert_eq!(reader.graph(input("in", &text)).unwrap().labels, file.labels, "{text}");
            assert_eq!(reader.contents().map(|read| (read.vertices, read.edges)), Some((7, 4)));
            for unasked in [cut(Reader::default(), &text).map(drop), read("in", &text).map(drop)] {
                assert_eq!(unasked.is_ok(), counts == "7 4", "{text}");
                unasked.unwrap_or_else(|error| assert_mentions(error, "--header"));
            }
        }
    }
}

#[test]
fn a_reading_that_would_leave_no_data_or_other_data_is_an_error() {
    for (name, text, cause) in [
        ("in.adj", "aa,bb\nbb,aa,cc\ncc,bb\n", "--format adjacency-list"),
        ("in", "0.12 0.75\n3.31 5.52\n5.43 0.21\n", "coordinates"),
        ("in", "p wcnf 2 1 9\n9 -1 -2 0\n", "WCNF"),
        ("in", "h -1 -2 0\n3 1 0\n", "WCNF"),
        ("in", "# a\nb 5\nc 2\n# b\nc 1\n", "LGL"),
        ("in", "a b c 5\nc d 2\n", "spaces"),
        ("in", "source,target\na,#REF!\n", "spreadsheet's error"),
        ("in", ",a,b\nb,1,0\nc,0,1\n", "same names"),
        ("in", r#"{"variable_labels": []}"#, "qualex qubo"),
        (
            "in",
            r#"<gexf><graph><node id="a"><attvalue for="weight" value="1"/><attvalue for="weight" value="2"/></node></graph></gexf>"#,
            "several weights",
        ),
    ] {
        let name = if cause == "same names" { "in.mat" } else { name };
        assert_mentions(read(name, text).expect_err(text), cause);
    }
    assert_mentions(cut(Reader::default().header(true), "a b 5\n").unwrap_err(), "--header no");
}

#[test]
fn more_dialects_give_their_graph() {
    for (text, expected) in [
        ("3\n1 1\n2 0 2\n1 1\n", "0 1 2 | 0-1 1-2"),
        ("3\n4 1 2\n0 1 0\n1 0 1\n0 1 0\n", "1:4 2 3:2 | 1-2 2-3"),
        ("p edge 2 1\ne 1 2\nmax indep set = { 1 }\n", "1 2 | 1-2"),
        ("graph [ node [ id 1 label \"M&uuml;ller\" ] ]", "Müller |"),
        ("a b\na c\n1 2\n", "a b c 1 2 | a-b a-c 1-2"),
        ("from to {}\nx y {}\n", "from to x y | from-to x-y"),
        ("1.1 1.2\n1.2 2.1\n2.1 1.1\n", "1.1 1.2 2.1 | 1.1-1.2 1.1-2.1 1.2-2.1"),
        (
            r#"<graphml><graph><node id="a"><port><data key="weight">5</data></port></node></graph></graphml>"#,
            "a |",
        ),
    ] {
        assert_eq!(read("in", text).map(|(file, _)| summary(&file)).as_deref(), Ok(expected));
    }
    let reader = Reader::default().columns("F1+I1", "F2+I2");
    let file = read_with(reader, "in", b"F1 I1 F2 I2\nA 1 B 1\nA+1 2 A 1+2\n").unwrap().0;
    assert_eq!(names(&file), ["A+1", "B+1", r"A\+1+2", r"A+1\+2"]);
}

#[test]
fn the_forms_of_a_model_give_the_same_values() {
    let bits = Qubo::from_entries(2, [(0, 0, 3.0), (0, 1, -2.0)]).unwrap();
    let spins = Qubo::from_spins(2, [(0, 0, 3.0), (0, 1, -4.0)]).unwrap();
    let values = |qubo: &Qubo| [&[][..], &[0], &[1], &[0, 1]].map(|set| qubo.value(set).unwrap());
    for (text, format) in [
        ("x x 3\nx y -4\n", QuboFormat::Dimod),
        ("i,j,bias\nx,x,3\nx,y,-4\n", QuboFormat::Dimod),
        ("3,-1\n-3,0\n", QuboFormat::Matrix),
        (
            "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 3\n2 1 -2\n",
            QuboFormat::Matrix,
        ),
        ("p edge 2 1\nn 1 3\ne 1 2 -4\n", QuboFormat::Graph),
        ("c scale : 2\nc offset : 0\np qubo 0 2 1 1\n0 0 1.5\n0 1 -2\n", QuboFormat::Qbsolv),
    ] {
        for (vartype, expected) in [(Vartype::Binary, &bits), (Vartype::Spin, &spins)] {
            let file = Reader::default().vartype(vartype).qubo_file(input("in", text)).unwrap();
            assert_eq!((file.format, values(&file.qubo)), (format, values(expected)), "{text}");
        }
    }
    for (name, text) in [
        ("in.qh", "2 2\n0 0 3\n0 1 -4\n"),
        (
            "in",
            r#"{"variable_labels": ["a", "b"], "variable_type": "SPIN", "linear_biases": [3, 0],
            "quadratic_biases": [-4], "quadratic_head": [0], "quadratic_tail": [1]}"#,
        ),
        (
            "in",
            r#"{"variable_ids": [7, 9], "variable_domain": "spin", "linear_terms": [{"id": 7, "coeff": 3}],
            "quadratic_terms": [{"id_tail": 7, "id_head": 9, "coeff": -4}]}"#,
        ),
    ] {
        let qubo = Reader::default().qubo(input(name, text)).unwrap();
        assert_eq!((values(&qubo), qubo.minimizes()), (values(&spins), true), "{text}");
    }
    let contradicted =
        Reader::default().vartype(Vartype::Spin).qubo(input("in", "# vartype=BINARY\n0 0 1\n"));
    assert_mentions(contradicted.unwrap_err(), "--vartype");
}

/// A workbook whose first sheet is hidden, and whose second has these rows.
fn workbook(rows: &str) -> Vec<u8> {
    let relation = |id: &str, kind: &str, target: &str| {
        format!(
            r#"<Relationship Id="{id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}" Target="{target}"/>"#
        )
    };
    let sheets =
        [1, 2].map(|at| relation(&format!("r{at}"), "worksheet", &format!("worksheets/{at}.xml")));
    let parts = [
        ("_rels/.rels", format!("<Relationships>{}</Relationships>", relation("r", "officeDocument", "xl/workbook.xml"))),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{}</Relationships>", sheets.concat())),
        ("xl/workbook.xml", r#"<workbook xmlns:r="r"><sheets><sheet name="a" state="hidden" r:id="r1"/><sheet name="b" r:id="r2"/></sheets></workbook>"#.to_owned()),
        ("xl/worksheets/1.xml", "<worksheet><sheetData/></worksheet>".to_owned()),
        ("xl/worksheets/2.xml", format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")),
    ];
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn the_cells_of_a_workbook_stay_cells() {
    let row = |at: usize, a: &str, b: &str| {
        format!(r#"<row r="{at}"><c r="A{at}"><v>{a}</v></c><c r="B{at}"><v>{b}</v></c></row>"#)
    };
    let weights = workbook(&[row(1, "1", "50"), row(2, "2", "1.234")].concat());
    for reader in [Reader::default(), Reader::default().decimal_comma(true)] {
        let mut file = read("in", "1 2\n").unwrap().0;
        reader.clone().weights(Input::stream("in", &weights[..]), &mut file).unwrap();
        assert_eq!(file.graph.weights(), [50.0, 1.234]);
    }
    let lone = workbook(
        &(row(1, "1", "2")
            + r#"<row r="2"><c r="A2"><v>3</v></c></row><row r="3"><c r="A3"><v>4</v></c></row>"#),
    );
    assert_eq!(summary(&read("in", lone).unwrap().0), "1 2 3 4 | 1-2");
    let formula = r#"<row r="2"><c r="A2"><v>3</v></c><c r="B2"><f>A1</f><v></v></c></row>"#;
    assert_mentions(
        read("in", workbook(&(row(1, "1", "2") + formula))).unwrap_err(),
        "WITHOUT-VALUE",
    );
}

#[test]
fn every_reader_keeps_to_the_memory_limit() {
    let many = |item: &dyn Fn(usize) -> String| (1..40_000).map(item).collect::<String>();
    let far =
        |at| format!(r#"<row r="{at}"><c r="A{at}"><v>1</v></c><c r="XFD{at}"><v>1</v></c></row>"#);
    let files = [
        format!("{{\"links\": [], \"nodes\": [{}{{}}]}}", many(&|_| "{},".to_owned())).into_bytes(),
        format!("graph [ {} ]", many(&|v| format!("node [ id {v} ]"))).into_bytes(),
        format!("<graphml><graph>{}</graph></graphml>", many(&|v| format!("<node id='{v}'/>")))
            .into_bytes(),
        many(&|v| format!("a{v} b{v}\n")).into_bytes(),
        workbook(&(1..999).map(far).collect::<String>()),
    ];
    for (place, bytes) in files.iter().enumerate() {
        let mut reader = Reader::default().memory_limit(4 << 20).columns("1", "16384");
        if place < 4 {
            reader = Reader::default().memory_limit(4 << 20);
        }
        assert_mentions(read_with(reader, "in", bytes).unwrap_err(), "memory limit");
    }
    let (graph, huge) = (
        read("in", "1 2\n").unwrap().0.graph,
        "%%MatrixMarket matrix array real symmetric\n9000 9000\n",
    );
    assert_mentions(
        Reader::default().certificate_for(input("in", huge), &graph).unwrap_err(),
        "9000 vertices, not 2",
    );
}

#[test]
fn a_solution_is_not_mistaken_for_another() {
    let open = |graph: &str, text: &str| {
        let labels = read("in", graph).unwrap().0.labels;
        Reader::default().solution(input("in", text), &labels).map(|file| file.vertices)
    };
    for text in ["2\n1,4\n", "2\n1\n4\n"] {
        assert_mentions(open("p edge 4 0\n", text).unwrap_err(), "size");
    }
    assert_eq!(open("p edge 4 0\n", "2\n3\n4\n").unwrap(), [1, 2, 3]);
    let broken = "graph [ node [ id 1 label \"a\nb\" ] node [ id 2 label \"c\" ] ]";
    for text in ["s 2\nv \"a\nb\"\nv c\n", "vertex\n\"a\nb\"\n\"c\"\n"] {
        assert_eq!(open(broken, text).unwrap(), [0, 1]);
    }
}
