//! The files of QUBO and maximum cut, each by its own convention.

use crate::common::*;
use qualex::io::{Input, MaxCutFile, Output, QuboFile, QuboFormat, Reader, write_qubo};
use qualex::{MaxCut, Qubo};

fn read_qubo(mut reader: Reader, text: &str) -> Result<(QuboFile, usize), String> {
    let file = reader.qubo_file(Input::stream("in", text.as_bytes())).map_err(|e| e.to_string())?;
    Ok((file, reader.take_warnings().len()))
}

fn read_cut(name: &str, text: &str) -> Result<(MaxCutFile, usize), String> {
    let mut reader = Reader::default();
    let file = reader.max_cut(Input::stream(name, text.as_bytes())).map_err(|e| e.to_string())?;
    Ok((file, reader.take_warnings().len()))
}

#[test]
fn each_format_has_its_sense_numbering_and_count_of_a_pair() {
    use QuboFormat::*;
    // The value of both variables, the sense, the first id, and the warnings.
    let cases = [
        ("2 2\n1 1 3\n1 2 -4\n", OrLibrary, (-5.0, false, 1, 0)),
        ("1\n2 2\n1 1 3\n1 2 -4\n", OrLibrary, (-5.0, false, 1, 0)),
        (
            "# ObjectiveOffset 1.5\n# Vars Non-zeros\n2 2\n1 1 3\n1 2 -4\n",
            Qoblib,
            (-3.5, true, 1, 0),
        ),
        ("\"# ObjectiveOffset 1,5\";;\r\n2;2;\r\n1;1;3\r\n1;2;-4\r\n", Qoblib, (-3.5, true, 1, 1)),
        ("c a \"title\np qubo 0 2 1 1\n0 0 3\nc couplers\n0 1 -4\n", Qbsolv, (-1.0, true, 0, 0)),
        ("# vartype=BINARY\n5 5 3.000000\n5 90 -4.000000", Dimod, (-1.0, true, 5, 0)),
        ("0 0 3\n0 1 -4\n", Dimod, (-1.0, true, 0, 1)),
        ("# vartype=SPIN\n0 0 3\n0 1 -4\n", Dimod, (-1.0, true, 0, 0)),
    ];
    for (text, format, expected) in cases {
        let (QuboFile { qubo, labels, format: found, .. }, warnings) =
            read_qubo(Reader::default(), text).unwrap();
        let summary =
            (qubo.value(&[0, 1]).unwrap(), qubo.minimizes(), labels.id(0).unwrap(), warnings);
        assert_eq!((found, summary), (format, expected), "{text}");
    }
    let named = read_qubo(Reader::default().qubo_format(BiqMac), cases[0].0).unwrap().0;
    assert!(named.qubo.minimizes());
    assert_eq!(read_qubo(Reader::default(), cases[7].0).unwrap().0.qubo.value(&[]).unwrap(), -7.0);
}

#[test]
fn one_of_several_models_must_be_chosen() {
    let text = "3\n1 1\n1 1 5\n1 1\n1 1 6\n1 1\n1 1 7\n";
    for place in 1..=3 {
        let (file, warnings) = read_qubo(Reader::default().instance(place), text).unwrap();
        assert_eq!((file.qubo.value(&[0]).unwrap(), warnings), (4.0 + place as f64, 0));
    }
    assert_mentions(read_qubo(Reader::default(), text).unwrap_err(), "--instance");
    assert_mentions(read_qubo(Reader::default().instance(4), text).unwrap_err(), "3 models");
    assert_mentions(
        read_qubo(Reader::default().instance(3), &text[..12]).unwrap_err(),
        "ends before",
    );
}

#[test]
fn bad_models_are_refused_with_their_cause() {
    for (text, cause) in [
        ("p qubo 0 2 1 1\n0 2 1\n", "line 2: id 2 is out of range"),
        ("p qubo 0 2 2 1\n0 0 1", "cut short"),
        ("# vartype=INTEGER\n0 0 1\n", "neither BINARY nor SPIN"),
        ("# ObjectiveOffset many\n1 0\n", "a finite number"),
        ("Minimize\n obj: - x\nSubject To\nBinaries\n x\nEnd\n", "an LP model"),
        ("2 1\n0 1 4\n", "--header yes"),
        ("a b\nb c\n", "needs a coefficient"),
        ("1 0 4\n0 2 1\n4 1 3\n", "--format matrix reads it so; --format dimod"),
    ] {
        assert_mentions(read_qubo(Reader::default(), text).unwrap_err(), cause);
    }
}

#[test]
fn a_written_model_keeps_its_sense_and_offset() {
    for (minimizes, offset) in [(false, 0.0), (true, 0.0), (false, -1e-7), (true, 2.5)] {
        let qubo = Qubo::from_entries(3, [(0, 0, 1.5), (0, 2, -3.0)]).unwrap().minimize(minimizes);
        let (qubo, mut bytes) = (qubo.with_offset(offset).unwrap(), Vec::new());
        write_qubo(Output::stream("out", &mut bytes), &qubo).unwrap();
        assert_eq!(Reader::default().qubo(Input::stream("in", &bytes[..])).unwrap(), qubo);
    }
}

#[test]
fn the_forms_of_a_weighted_graph_give_one_cut_problem() {
    let expected = MaxCut::new(3, [(0, 1, 2.5), (1, 2, -1.0)]).unwrap();
    for (name, text, warnings) in [
        ("G", "3 2 \n1 2 2.5\n2 3 -1\n", 0),
        ("a.mtx", "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 2.5\n3 2 -1\n", 0),
        ("a.txt", "0 1 2.5\n1 2 -1\n", 0),
        ("a.txt", "a b 2.5\nb a 2.5\nb c -3\nb c 2\nc c 9\n", 3),
        ("a.txt", "a b {'weight': 2.5}\nb c {'color': 'red', 'weight': -1}\n", 0),
        ("a.csv", "source,target,year,Weight\nx y,b,1999,2.5\nb,c,2004,-1\n", 0),
        ("a.csv", ",source,target,cost\n0,a,b,2.5\n1,b,c,-1\n", 0),
        ("a.csv", "from;to;weight\na;b;2,5\nb;c;-1\n", 0),
    ] {
        let (file, found) = read_cut(name, text).unwrap();
        assert_eq!((file.problem, found), (expected.clone(), warnings), "{text}");
    }
    let unit = MaxCut::new(3, [(0, 1, 1.0), (1, 2, 1.0)]).unwrap();
    for (text, warnings) in
        [("a b\nb c\n", 0), ("a b {}\nb c {}\n", 0), ("p edge 3 2\ne 1 2\ne 2 3\n", 0)]
    {
        let (file, found) = read_cut("in", text).unwrap();
        assert_eq!((file.problem, found), (unit.clone(), warnings), "{text}");
    }
    assert_mentions(read_cut("in", "a b 1\nb a 2\n").unwrap_err(), "each direction");
    assert_mentions(read_cut("in", "a b 1 7\nb c 2 8\n").unwrap_err(), "several columns");
    assert_mentions(read_cut("in", "a b 1\nb c\n").unwrap_err(), "line 2");
}
