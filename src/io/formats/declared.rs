//! What the formats share that declare each vertex with an id and attributes.

use crate::io::Labels;
use crate::io::records::{Attributes, Pairs, Records, Request, Value};
use crate::io::text::Text;
use crate::io::text::encoding::composed;
use crate::{Result, memory};
use std::collections::{HashMap, HashSet};

/// How deep lists or elements may be nested.
pub(super) const MAX_DEPTH: usize = 64;

/// What a vertex takes beside its names, with the tables around it.
const NODE_BYTES: usize = 250;

#[derive(Default)]
pub(super) struct Node {
    pub id: String,
    pub label: Option<String>,
    pub weight: Option<f64>,
}

/// The vertices in the order of their first mention, and the edges.
pub(super) struct Declared<'a> {
    pub records: Records<'a>,
    places: HashMap<String, u32>,
    /// Each with whether it has been declared, and not only named by an edge.
    nodes: Vec<(Node, bool)>,
    pairs: Pairs,
    held: memory::Ledger,
}

impl<'a> Declared<'a> {
    pub fn new(request: &'a Request) -> Self {
        let (places, nodes, pairs, held) = Default::default();
        Self { records: Records::new(request), places, nodes, pairs, held }
    }

    pub fn node(&mut self, node: Node, text: &Text) -> Result<()> {
        let place = self.place(&node.id, text)? as usize;
        if self.nodes[place].1 {
            return Err(text.error(format!("the vertex {:?} is declared twice", node.id)));
        }
        self.charge(2 * node.label.as_ref().map_or(0, String::len), text)?;
        self.nodes[place] = (node, true);
        Ok(())
    }

    pub fn edge(
        &mut self,
        ends: [Option<&str>; 2],
        attributes: &Attributes,
        text: &mut Text,
    ) -> Result<()> {
        let [Some(source), Some(target)] = ends else {
            return Err(text.error("an edge needs a source and a target"));
        };
        let (u, v) = (self.place(source, text)?, self.place(target, text)?);
        if self.records.admits(u == v, Value::Attributes(attributes), text)? {
            memory::push(&mut self.pairs, (u, v), text.options.memory_limit)?;
        }
        Ok(())
    }

    pub fn finish(self, text: &mut Text) -> Result<Records<'a>> {
        let Self { mut records, nodes, pairs, .. } = self;
        if let Some((node, _)) = nodes.iter().find(|(_, is_declared)| !is_declared) {
            let reason = format!("an edge names {:?}, which is not a vertex", node.id);
            return Err(text.file_error(reason));
        }
        let nodes: Vec<Node> = nodes.into_iter().map(|(node, _)| node).collect();
        let weights: Vec<_> = nodes.iter().map(|node| node.weight).collect();
        let is_count =
            |node: &Node| node.id.strip_prefix('n').unwrap_or(&node.id).parse::<i64>().is_ok();
        let labels = nodes.iter().filter_map(|node| node.label.as_deref());
        let by_label = nodes.iter().all(is_count) && tell_apart(labels, nodes.len(), text);
        let name = |node: Node| node.label.filter(|_| by_label).unwrap_or(node.id);
        records.set_pairs(Labels::from_names(nodes.into_iter().map(name).collect()), pairs);
        for (v, weight) in weights.into_iter().enumerate() {
            weight.inspect(|&weight| _ = records.set_weight(v, weight));
        }
        records.warn_of_unweighted(text);
        Ok(records)
    }

    fn place(&mut self, id: &str, text: &Text) -> Result<u32> {
        let key = composed(id);
        if let Some(&place) = self.places.get(&*key) {
            return Ok(place);
        }
        self.charge(NODE_BYTES + 2 * id.len(), text)?;
        let place = self.nodes.len() as u32;
        self.nodes.push((Node { id: id.to_owned(), ..Node::default() }, false));
        self.places.insert(key.into_owned(), place);
        Ok(place)
    }

    fn charge(&mut self, bytes: usize, text: &Text) -> Result<()> {
        let what = || format!("a list of more than {} vertices", self.nodes.len());
        self.held.charge(bytes, text.options.memory_limit, what)
    }
}

/// Whether `labels` name each of `n` vertices. They then go by those, if their ids are only a
/// count, such as `7` or `n7`.
pub(super) fn tell_apart<'a>(
    labels: impl Iterator<Item = &'a str>,
    n: usize,
    text: &mut Text,
) -> bool {
    let labels = labels.filter(|label| !label.is_empty());
    let distinct = labels.map(composed).collect::<HashSet<_>>().len();
    if (1..n).contains(&distinct) {
        text.warn_of(
            "labels that are missing or repeated, so vertices go by their ids",
            n - distinct,
        );
    }
    distinct == n
}

impl Node {
    /// Takes the attribute if it is one of those that matter, in either case.
    pub fn set(&mut self, attribute: &str, value: &str, text: &mut Text) -> Result<()> {
        let is = |name: &str| attribute.eq_ignore_ascii_case(name);
        if is("weight") && !value.trim().is_empty() {
            let weight = text.parse_number(value.trim().as_bytes())?;
            if let Some(other) = self.weight.replace(weight).filter(|&other| other != weight) {
                return Err(text.error(format!(
                    "a vertex has several weights, {other} and {weight}: export one moment of a dynamic graph"
                )));
            }
        } else if is("name") || is("label") && self.label.is_none() {
            self.label = Some(value.to_owned());
        }
        Ok(())
    }
}

/// `name` as the inside of a quoted string of XML or GML, in ASCII.
pub(super) fn escaped(name: &str) -> String {
    let escape = |c: char| match c {
        '"' | '&' | '<' | '>' | ..' ' | '\u{7f}'.. => format!("&#{};", c as u32),
        _ => c.to_string(),
    };
    name.chars().map(escape).collect()
}
