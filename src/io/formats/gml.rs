//! GML: nested lists of keys and values.

use super::declared::{Declared, MAX_DEPTH, Node, escaped};
use crate::Result;
use crate::io::GraphFile;
use crate::io::records::{Attributes, Records, Repeats, Request};
use crate::io::text::Text;
use crate::io::text::number::Shortest;
use std::io::{self, Write};

/// The characters from U+00A0 to U+00FF, as HTML and so GML name them.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr \
    deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest \
    Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml \
    ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig \
    agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml \
    eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";

/// Whether the list `graph` opens after nothing but keys with their values.
pub(in crate::io) fn is_plausible(text: &Text) -> bool {
    let (mut tokens, mut lines) =
        (Tokens(text.ahead()), Text::from_bytes("", Vec::new(), text.options));
    let mut next = || tokens.next(&mut lines).ok().flatten();
    while let Some((key, value)) =
        next().zip(next()).filter(|(key, _)| key[0].is_ascii_alphabetic())
    {
        if value == b"[" {
            return key.eq_ignore_ascii_case(b"graph");
        }
    }
    false
}

/// What is left of the file.
struct Tokens<'a>(&'a [u8]);

impl<'a> Tokens<'a> {
    /// A bracket, a word, or a string with its quotes.
    fn next(&mut self, text: &mut Text) -> Result<Option<&'a [u8]>> {
        loop {
            let rest = self.0;
            let until = |ends: fn(&u8) -> bool| rest.iter().position(ends).unwrap_or(rest.len());
            let length = match rest {
                [] => return Ok(None),
                [b'[' | b']', ..] => 1,
                [b'#', ..] => until(|byte| b"\r\n".contains(byte)),
                [b'"', inside @ ..] => {
                    2 + memchr::memchr(b'"', inside)
                        .ok_or_else(|| text.error("a quote is not closed"))?
                }
                [first, ..] if first.is_ascii_whitespace() => {
                    until(|byte| !byte.is_ascii_whitespace())
                }
                _ => until(|byte| byte.is_ascii_whitespace() || b"[]\"".contains(byte)),
            };
            let token;
            (token, self.0) = rest.split_at(length);
            text.pass_over(token);
            if token[0] != b'#' && !token[0].is_ascii_whitespace() {
                return Ok(Some(token));
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum List {
    Graph,
    Node,
    Edge,
    Other,
}

pub(in crate::io) fn read<'a>(text: &mut Text, request: &'a Request) -> Result<Records<'a>> {
    let bytes = text.take_rest()?;
    let (mut tokens, mut graph, mut open, mut has_graph) =
        (Tokens(&bytes), Declared::new(request), Vec::new(), false);
    let (mut node, mut ends, mut attributes) =
        (Node::default(), [None, None], Attributes::default());
    let (mut is_multigraph, mut is_directed) = (false, false);
    while let Some(key) = tokens.next(text)? {
        if key == b"]" {
            match open.pop().ok_or_else(|| text.error("this bracket closes nothing"))? {
                List::Node if node.id.is_empty() => return Err(text.error("a node has no id")),
                List::Node => graph.node(std::mem::take(&mut node), text)?,
                List::Edge => {
                    let (ends, attributes) =
                        (std::mem::take(&mut ends), std::mem::take(&mut attributes));
                    graph.edge(ends.each_ref().map(Option::as_deref), &attributes, text)?;
                }
                _ => {}
            }
            continue;
        }
        let is = |word: &str| key.eq_ignore_ascii_case(word.as_bytes());
        if !key[0].is_ascii_alphabetic() && key[0] != b'_' {
            return Err(text.unexpected(key, "a key of GML"));
        }
        let Some(value) = tokens.next(text)? else { break };
        match (value, open.last()) {
            (b"]", _) => return Err(text.unexpected(value, "a value")),
            (b"[", _) if open.len() == MAX_DEPTH => {
                return Err(
                    text.error(format!("lists are nested deeper than the limit of {MAX_DEPTH}"))
                );
            }
            (b"[", None) if is("graph") && has_graph => {
                return Err(text.error("the file holds several graphs: give one at a time"));
            }
            (b"[", None) if is("graph") => {
                has_graph = true;
                open.push(List::Graph);
            }
            (b"[", Some(List::Graph)) if is("node") => open.push(List::Node),
            (b"[", Some(List::Graph)) if is("edge") => open.push(List::Edge),
            (b"[", _) => open.push(List::Other),
            (_, Some(List::Node)) if is("id") => node.id = string(value, text)?,
            (_, Some(List::Node)) if is("label") || is("name") || is("weight") => {
                node.set(&String::from_utf8_lossy(key), &string(value, text)?, text)?;
            }
            (_, Some(List::Edge)) if is("source") || is("target") => {
                ends[usize::from(is("target"))] = Some(string(value, text)?);
            }
            (_, Some(List::Edge)) => {
                let [key, value] = [key, value].map(String::from_utf8_lossy);
                attributes.push(&key, value.trim_matches('"'), text)?;
            }
            (b"1", Some(List::Graph)) => {
                is_multigraph |= is("multigraph");
                is_directed |= is("directed");
            }
            _ => {}
        }
    }
    if is_multigraph && !is_directed {
        graph.records.repeats = Repeats::Parallel;
    }
    match has_graph {
        _ if !open.is_empty() => Err(text.error("the file is cut short: a list is not closed")),
        false => Err(text.file_error("there is no list \"graph\": is it GML?")),
        true => graph.finish(text),
    }
}

/// A value without its quotes and entities. An entity that is not known stays as it is.
fn string(value: &[u8], text: &mut Text) -> Result<String> {
    let value =
        text.decode(value.strip_prefix(b"\"").map_or(value, |rest| &rest[..rest.len() - 1]))?;
    let mut pieces = value.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest))) {
            Some((character, rest)) => plain.extend([character].into_iter().chain(rest.chars())),
            None => plain.extend(['&'].into_iter().chain(piece.chars())),
        }
    }
    Ok(plain)
}

fn entity(name: &str) -> Option<char> {
    let named = [("quot", '"'), ("amp", '&'), ("lt", '<'), ("gt", '>'), ("apos", '\'')];
    match (name.strip_prefix("#x"), name.strip_prefix('#')) {
        (Some(digits), _) => char::from_u32(u32::from_str_radix(digits, 16).ok()?),
        (_, Some(digits)) => char::from_u32(digits.parse().ok()?),
        _ => {
            let latin = LATIN_1.split_ascii_whitespace().zip('\u{a0}'..);
            named.into_iter().chain(latin).find(|(known, _)| *known == name).map(|found| found.1)
        }
    }
}

pub(in crate::io) fn write(file: &GraphFile, out: &mut dyn Write) -> io::Result<()> {
    let is_weighted = file.graph.is_weighted();
    writeln!(out, "graph [")?;
    for (v, name) in file.labels.names().enumerate() {
        writeln!(out, "  node [\n    id {v}\n    label \"{}\"", escaped(&name))?;
        if is_weighted {
            // A real number of GML must have a point.
            let weight = Shortest(file.graph.weights()[v]).to_string();
            let weight = if weight.contains('.') { weight } else { weight.replace('e', ".0e") };
            writeln!(out, "    weight {weight}")?;
        }
        writeln!(out, "  ]")?;
    }
    for (u, v) in file.graph.edges_and_loops() {
        writeln!(out, "  edge [\n    source {u}\n    target {v}\n  ]")?;
    }
    writeln!(out, "]")
}
