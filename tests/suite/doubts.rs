//! Files that look like plain edge lists, weights or solutions, and are something else.

use crate::common::*;
use crate::exports::summary;
use qualex::io::{Format, Input, Reader};

#[track_caller]
fn assert_reads(reader: Reader, text: &str, expected: &str) {
    let found = read_with(reader, "in", text.as_bytes()).map(|(file, _)| summary(&file));
    assert_eq!(found.as_deref(), Ok(expected), "{text:?}");
}

#[test]
fn what_the_file_itself_settles_is_read_so() {
    let cases = [
        ("source,target,weight\n1,2,5\n2,3,4\n3,4,2\n", "1 2 3 4 | 1-2 2-3 3-4"),
        ("1 2 3\n2 3 4\n3 4 5\n", "1 2 3 4 | 1-2 2-3 3-4"),
        ("0 5 7\n5 0 2\n7 2 0\n", "1 2 3 | 1-2 1-3 2-3"),
        ("from,to,tags\na,b,x;y\nb,c,x\n", "a b c | a-b b-c"),
        ("a,b,x;y\nb,c,x;z\n", "a b c | a-b b-c"),
        ("Lee, A;Ng, B\nNg, B;Li, C\n", "Lee, A Ng, B Li, C | Lee, A-Ng, B Ng, B-Li, C"),
        (",u,v\n0,5,6\n7,6,8\n", "5 6 8 | 5-6 6-8"),
        ("Unnamed: 0,a,b\n0,x,y\n1,y,z\n", "x y z | x-y y-z"),
        ("\"from\" \"to\"\n\"1\" \"x\" \"y\"\n\"2\" \"y\" \"z\"\n", "x y z | x-y y-z"),
        ("score,gene1,gene2\n0.5,x,y\n0.7,y,z\n", "x y z | x-y y-z"),
        ("% bip unweighted\n% 2 2 2\n1 1\n2 1\n", "L1 R1 L2 | L1-R1 R1-L2"),
        ("Zo\u{e9} Al\nZoe\u{301} Bo\n", "Zoé Al Bo | Zoé-Al Zoé-Bo"),
        ("source,target\na,b\n# a,b\n# a note, no more\n", "a b | a-b"),
        ("p edge 2 1\nd 2 L2\nv 1 50\nv 2 60\ne 1 2\n", "1 2 | 1-2"),
        ("p edge 3\ne 1 2\n", "1 2 3 | 1-2"),
        ("a b friend\nb c foe\n", "a b c | a-b b-c"),
        ("1 2 4\n2 3 1\n3 4 2\n4 5 3\n5 6 1\n6 7 5\n", "1 2 3 4 5 6 7 | 1-2 2-3 3-4 4-5 5-6 6-7"),
    ];
    for (text, expected) in cases {
        assert_reads(Reader::default(), text, expected);
    }
}

#[test]
fn what_could_be_read_in_two_ways_names_the_flag_that_settles_it() {
    let plain = Reader::default;
    let lists = || plain().format(Format::AdjacencyList);
    let cases = [
        (
            "6 4\n1 2\n2 3\n3 4\n4 5\n",
            "--header",
            plain().header(true),
            "1 2 3 4 5 6 | 1-2 2-3 3-4 4-5",
        ),
        (
            "6 4\n1 2\n2 3\n3 4\n4 5\n",
            "--header",
            plain().header(false),
            "1 2 3 4 5 6 | 1-2 2-3 3-4 4-5 4-6",
        ),
        ("4\n4\n0,1\n1,0\n1,2\n2,1\n", "--header", plain().header(true), "0 1 2 3 | 0-1 1-2"),
        ("a pp b\nb pp c\n", "--format sif", plain().format(Format::Sif), "a b c | a-b b-c"),
        ("a 0.5 b\nb 0.7 c\n", "--columns", plain().columns("1", "3"), "a b c | a-b b-c"),
        ("a b c\nb c\nc\n", "--format adjacency-list", lists(), "a b c | a-b a-c b-c"),
        ("1 2 3\n2 3\n3\n", "--format adjacency-list", lists(), "1 2 3 | 1-2 1-3 2-3"),
        (
            "0 1 3\n1 0 2\n2 1 3\n3 0 2\n",
            "--format adjacency-list",
            lists(),
            "0 1 2 3 | 0-1 0-3 1-2 2-3",
        ),
        (
            "0,0,1\n1,0,2\n2,0,3\n3,1,2\n4,1,3\n5,2,3\n",
            "--columns 2,3",
            plain().columns("2", "3"),
            "0 1 2 3 | 0-1 0-2 0-3 1-2 1-3 2-3",
        ),
        (
            "source,target\n# a,b\nb,c\n",
            "--comments",
            plain().comments(false),
            "# a b c | # a-b b-c",
        ),
        ("al #x\n#x #y\n", "--comments", plain().comments(true), "al #x | al-#x"),
        (
            "#FID1\tIID1\tFID2\tIID2\nf\ta\tg\tb\n",
            "among #FID1, IID1",
            plain().columns("iid1", "IID2"),
            "a b | a-b",
        ),
    ];
    for (text, flag, settled, expected) in cases {
        assert_mentions(read("in", text).expect_err(text), flag);
        assert_reads(settled, text, expected);
    }
    assert_mentions(read("in", "New York Rome {}\n").unwrap_err(), "spaces");
}

#[test]
fn a_row_that_fails_a_test_still_names_its_vertices() {
    let rows = "x a 1 a\nx a 0.5 b\nx b 0.25 c\nx c NA d\n";
    let cases =
        [("k>0.25", "a-b"), ("K >= 0.25", "a-b b-c"), ("3<0.5", "b-c"), ("k<=.5", "a-b b-c")];
    for heading in ["f p k q\n", "# f p k q\n"] {
        for (condition, edges) in cases {
            let reader = Reader::default().columns("p", "4").keep_rows(condition).unwrap();
            assert_reads(reader, &format!("{heading}{rows}"), &format!("a b c d | {edges}"));
        }
    }
    let by_number = Reader::default().columns("2", "3").keep_rows("4>1").unwrap();
    assert_reads(by_number, "f,p,q,k\nx,a,b,2\nx,b,c,1\n", "a b c | a-b");
    let failure = |reader, text: &str| read_with(reader, "in", text.as_bytes()).unwrap_err();
    assert_mentions(failure(Reader::default().columns("p", "z"), "p,q\n1,2\n"), "no column \"z\"");
    assert_mentions(failure(Reader::default().columns("1", "3"), "1,2\n"), "no column \"3\"");
    assert_mentions(failure(Reader::default().columns("1", "2"), "p edge 1 0\n"), "for tables");
    assert!(Reader::default().keep_rows("k=3").is_err());
}

#[test]
fn a_name_that_is_not_in_the_stated_encoding_is_an_error() {
    let utf8 = || Reader::default().encoding("utf-8").unwrap();
    assert_mentions(read_with(utf8(), "in", b"\xe9 b\n\xe8 c\n").unwrap_err(), "not UTF-8");
    assert_mentions(read("in", b"\xff\xfea\0 \0\0\xd8\n\0").unwrap_err(), "not UTF-16LE");
    assert!(read_with(utf8(), "in", b"# caf\xe9\na b\n").is_ok());
}

#[test]
fn weights_may_have_any_line_breaks_and_either_spelling_of_an_accent() {
    let cases = [
        ("p edge 6 0\n", "1 2 3\n4 5 6\n", "1 2:2 3:3 4:4 5:5 6:6 |"),
        ("p edge 4 0\n", "9 2\n3 4\n", "1:9 2:2 3:3 4:4 |"),
        ("p edge 4 0\n", "1 9\n3 4\n", "1:9 2 3:4 4 |"),
        ("\u{e9} b\n", "e\u{301} 5\nb 2\n", "é:5 b:2 | é-b"),
    ];
    for (graph, weights, expected) in cases {
        let mut file = read("graph", graph).unwrap().0;
        Reader::default().weights(Input::stream("in", weights.as_bytes()), &mut file).unwrap();
        assert_eq!(summary(&file), expected);
    }
}

#[test]
fn the_solutions_of_pace_kamis_and_dimacs_open() {
    let labels = read("in", "p edge 4 0\n").unwrap().0.labels;
    let open =
        |text: &str| Reader::default().solution(Input::stream("in", text.as_bytes()), &labels);
    for text in ["c x\ns vc 4 2\n1\n3\n", "1\n0\n1\n0\n", "s clq 2\nb 3\nv 1\nv 3\n", "1\n3\n"] {
        let file = open(text).unwrap();
        assert_eq!((file.vertices, file.weight), (vec![0, 2], None), "{text:?}");
    }
    assert_eq!(open("s vc 4 0\n").unwrap().problem, Some(qualex::Problem::VertexCover));
    assert!((open("s 1.23457e+06\nv 1\n").unwrap().weight_rounding - 5.0).abs() < 1e-9);
    let faults = [
        ("s vc 4 2\n1\n", "states 2"),
        ("s vc 9 1\n1\n", "9 vertices"),
        ("1\n0\n1\n", "for 3 vertices"),
        ("1\n#N/A\n", "no vertex \"#N/A\""),
    ];
    for (text, expected) in faults {
        assert_mentions(open(text).unwrap_err(), expected);
    }
}
