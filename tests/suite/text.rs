//! The text layer, and weight files.

use crate::common::*;
use crate::formats::written;
use qualex::io::{Format, GraphFile, Input, MAX_LINE_BYTES, Reader};
use std::io::Read;

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn weights_with(mut reader: Reader, graph: &str, weights: &str) -> Result<Vec<f64>, String> {
    let mut file = read("graph", graph).unwrap().0;
    reader
        .weights(Input::stream("weights", weights.as_bytes()), &mut file)
        .map_err(|error| error.to_string())?;
    Ok(file.graph.weights().to_vec())
}

fn weights(graph: &str, weights: &str) -> Result<Vec<f64>, String> {
    weights_with(Reader::default(), graph, weights)
}

#[test]
fn an_ordinary_file_reads_like_a_clean_one() {
    let file = GraphFile::from(weighted(qualex::generate::gnp(9, 0.2, 3).unwrap(), 2));
    for &format in Format::ALL.iter().filter(|&&format| format != Format::DimacsBinary) {
        let clean = String::from_utf8(written(&file, format).0).unwrap();
        let marked = format!("\u{feff}{clean}");
        let variants = [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&clean, u16::to_le_bytes),
            gzip(&gzip(&utf16(&marked, u16::to_le_bytes))),
            clean.replace('\n', "\r\n").into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            clean.replace('\n', " \n\n").into_bytes(),
            clean.replace(' ', "\t").into_bytes(),
            clean.replace('.', ",").into_bytes(),
            clean.trim_end().as_bytes().to_vec(),
        ];
        for (index, variant) in variants.iter().enumerate() {
            assert_eq!(read("in", variant), read("in", &clean), "{format}, variant {index}");
        }
    }
}

#[test]
fn a_line_end_across_two_reads_is_one_line_end() {
    for padding in 0..8 {
        let text = format!(
            "c{}\r\np edge 2 1\r\n{}e 1 3\r\n",
            " ".repeat(padding),
            "e 1 2\r\n".repeat(40_000)
        );
        assert_mentions(read("in", text).unwrap_err(), "line 40003:");
    }
}

#[test]
fn a_legacy_code_page_is_guessed_aloud_or_named() {
    let (file, warnings) = read("in", b"Z\xfcrich Bern\n").unwrap();
    assert_eq!(names(&file), ["Zürich", "Bern"]);
    assert_mentions(&warnings[0], "--encoding");
    let cyrillic = read_with(
        Reader::default().encoding("windows-1251").unwrap(),
        "in",
        b"\xc4\xe0 \xcd\xe5\xf2\n",
    );
    assert_eq!(names(&cyrillic.unwrap().0), ["Да", "Нет"]);
}

#[test]
fn a_name_in_two_encodings_is_one_vertex() {
    let file = read("in", b"Z\xfcrich Bern\nZ\xc3\xbcrich Basel\n").unwrap().0;
    assert_eq!((names(&file).join(" "), file.graph.degree(0)), ("Zürich Bern Basel".to_owned(), 2));
}

#[test]
fn a_number_with_a_doubtful_comma_needs_an_option() {
    let text = b"p edge 1 0\nn 1 1,234\n";
    assert_mentions(read("in", text).unwrap_err(), "--decimal");
    for (comma, expected) in [(true, 1.234), (false, 1234.0)] {
        assert_eq!(
            read_with(Reader::default().decimal_comma(comma), "in", text)
                .unwrap()
                .0
                .graph
                .weights(),
            [expected]
        );
    }
    for (number, expected) in [
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567.0),
        ("−2E1", -20.0),
        ("0,125", 0.125),
    ] {
        assert_eq!(
            read("in", format!("p edge 1 0\nn 1 {number}\n")).unwrap().0.graph.weights(),
            [expected]
        );
    }
}

#[test]
fn weight_files_go_by_position_or_by_name() {
    let path = "p edge 3 2\ne 1 2\ne 2 3\n";
    let texts = [
        "0.5\n2\n7.5\n",
        "weight\n0,5\n2\n7,5\n",
        "0.5 2 7.5\n",
        "weight,id\n0.5,1\n2,2\n7.5,3.0\n",
        "3 7.5\n1 0.5\n2 2\n",
        "Id;Weight\n1;0,5\n2;2\n3;7,5\n",
        "1,0.5\n2,2\n3,7.5",
    ];
    for text in texts {
        assert_eq!(weights(path, text), Ok(vec![0.5, 2.0, 7.5]), "{text:?}");
    }
    assert_eq!(weights(path, "1,5\n2,5\n3,5\n"), Ok(vec![5.0; 3]));
    assert_eq!(
        weights_with(Reader::default().decimal_comma(true), path, "1,5\n2,5\n3,5\n"),
        Ok(vec![1.5, 2.5, 3.5])
    );
    assert_mentions(weights(path, "1\n2\n").unwrap_err(), "2 weights for 3 vertices");
    assert_mentions(weights(path, "1 5\n4 5\n").unwrap_err(), "line 2");
    assert_mentions(weights(path, "1\nNaN\n3\n").unwrap_err(), "line 2");
}

#[test]
fn a_vertex_that_only_the_weights_name_is_not_lost() {
    assert_eq!(
        weights("from,to\na,b c\n", "name,weight\nb c,2\nlone,9\na,1\n"),
        Ok(vec![1.0, 2.0, 9.0])
    );
    assert_mentions(weights("a b\n", "a 1\nb 2\nTotal 3\n").unwrap_err(), "line 3");
    assert_eq!(weights("0 2\n", "5\n6\n7\n"), Ok(vec![5.0, 7.0, 6.0]));
}

#[test]
fn labels_that_do_not_fit_their_graph_are_an_error() {
    let mut file = read("graph", "1 2\n").unwrap().0;
    file.labels = qualex::io::Labels::counting(1, 9);
    assert!(Reader::default().weights(Input::stream("weights", &b"9 1\n"[..]), &mut file).is_err());
}

#[test]
fn a_broken_or_endless_stream_is_refused() {
    let whole = gzip("1 2\n".repeat(5000).as_bytes());
    for length in [3, whole.len() / 2, whole.len() - 1] {
        assert_mentions(read("in", &whole[..length]).unwrap_err(), "gzip stream is cut short");
    }
    let endless_line = std::io::repeat(b'7').take(2 * MAX_LINE_BYTES as u64);
    let refused =
        Reader::default().format(Format::EdgeList).graph(Input::stream("in", endless_line));
    assert_mentions(refused.unwrap_err(), "longer than the limit");
    let endless_file = b"p edge 2 1\n".chain(std::io::repeat(b'\n'));
    let refused = Reader::default().memory_limit(1 << 20).graph(Input::stream("in", endless_file));
    assert_mentions(refused.unwrap_err(), "memory limit");
}

#[test]
fn a_cancelled_read_of_a_long_file_or_of_many_points_ends_with_an_error() {
    let handle = qualex::CancelHandle::new();
    handle.cancel();
    let (edges, mut reader) = ("1 2\n".repeat(100_000), Reader::default().cancel_handle(handle));
    let read = reader.graph(qualex::io::Input::stream("in", edges.as_bytes()));
    assert!(matches!(read, Err(qualex::Error::Cancelled)));
    let line: Vec<f64> = (0..10_000).map(f64::from).collect();
    let joined = qualex::Graph::from_points_until(&line, 1, 1.0, || true);
    assert!(matches!(joined, Err(qualex::Error::Cancelled)));
}
