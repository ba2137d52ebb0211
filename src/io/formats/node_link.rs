//! Graphs in JSON: the node-link form of networkx, rustworkx and D3, and Cytoscape's elements.

use super::declared::{Declared, Node};
use crate::Result;
use crate::io::records::{Attributes, Records, Repeats, Request};
use crate::io::text::Text;
use crate::io::text::json::{Document, Json, Object};

const SOURCE: &[&str] = &["source", "from"];
const TARGET: &[&str] = &["target", "to"];

pub(in crate::io) fn read<'a>(text: &mut Text, request: &'a Request) -> Result<Records<'a>> {
    let document = Document::read(text)?;
    let root = document.root(text)?.object(text)?;
    let (nodes, edges) = lists(&root, text)?;
    // Cytoscape may have both in one list.
    let is_edge = |item: &Object| item.get(SOURCE).is_some() && item.get(TARGET).is_some();
    let is_mixed = root.get(&["elements"]).is_some_and(Json::is_list);
    let by_place = !is_mixed && links_by_place(nodes, edges, text)?;
    let (mut graph, mut place) = (Declared::new(request), 0);
    nodes.each(|item| {
        let item = fields(item, text)?;
        if !(is_mixed && is_edge(&item)) {
            graph.node(node(&item, place, by_place, text)?, text)?;
            place += 1;
        }
        Ok(())
    })?;
    edges.each(|item| {
        let (item, mut attributes) = (fields(item, text)?, Attributes::default());
        if is_mixed && !is_edge(&item) {
            return Ok(());
        }
        for (key, value) in
            item.0.iter().filter(|(key, _)| ![SOURCE, TARGET].concat().contains(&&**key))
        {
            attributes.push(key, &value.name(), text)?;
        }
        let ends = [SOURCE, TARGET].map(|keys| item.get(keys).map(Json::name));
        graph.edge(ends.each_ref().map(Option::as_deref), &attributes, text)
    })?;
    let says = |key| root.get(&[key]).is_some_and(Json::is_true);
    if says("multigraph") && !says("directed") {
        graph.records.repeats = Repeats::Parallel;
    }
    graph.finish(text)
}

/// The lists of the vertices and of the edges.
fn lists<'a>(root: &Object<'a>, text: &Text) -> Result<(Json<'a>, Json<'a>)> {
    let elements = root.get(&["elements"]);
    let inner = elements.map(|elements| elements.object(text)).transpose()?;
    let holder = inner.as_ref().unwrap_or(root);
    let found = holder.get(&["nodes"]).zip(holder.get(&["edges", "links"]));
    let mixed = elements
        .filter(|elements| elements.is_list() && elements.name() != "[]")
        .map(|list| (list, list));
    found.or(mixed).ok_or_else(|| {
        text.file_error(match root.get(&["variable_labels", "variable_domain", "adjacency"]) {
            Some(_) if root.get(&["adjacency"]).is_some() => {
                "this is networkx's adjacency JSON, which is not read: write node_link_data instead"
            }
            Some(_) => "this JSON is a quadratic model of dimod or bqpjson: qualex qubo reads it",
            None => "this JSON is not a node-link graph, with the lists \"nodes\" and \"edges\" or \"links\"",
        })
    })
}

/// The fields of a vertex or an edge, with those that Cytoscape and rustworkx keep one level down.
fn fields<'a>(item: Json<'a>, text: &Text) -> Result<Object<'a>> {
    let mut object = item.object(text)?;
    if let Some(inner) = object.get(&["data", "attributes"]) {
        object.0.extend(inner.object(text)?.0);
    }
    // A list of names is a list of vertices too.
    if object.0.is_empty() && !item.name().starts_with(['{', '[']) {
        object.0.push(("id".to_owned(), item));
    }
    Ok(object)
}

/// D3 used to give the ends of a link as places in the list of nodes.
fn links_by_place(nodes: Json, edges: Json, text: &Text) -> Result<bool> {
    let (mut count, mut holds) = (0, true);
    nodes.each(|item| {
        let is_word = |id: Json| id.is_string() && id.name().parse::<usize>().is_err();
        holds = holds && fields(item, text)?.get(&["id", "key"]).is_none_or(is_word);
        count += 1;
        Ok(())
    })?;
    let is_place = |end: Json| end.name().parse::<usize>().is_ok_and(|place| place < count);
    if holds {
        edges.each(|item| {
            let are_places = |link: Object| {
                [SOURCE, TARGET].iter().all(|keys| link.get(keys).is_some_and(is_place))
            };
            holds = holds && are_places(fields(item, text)?);
            Ok(())
        })?;
    }
    Ok(holds)
}

fn node(item: &Object, place: usize, by_place: bool, text: &mut Text) -> Result<Node> {
    let weight = item.get(&["weight"]).filter(|weight| !weight.name().trim().is_empty());
    let weight = weight.map(|weight| weight.number(text)).transpose()?;
    Ok(match item.get(&["id", "name", "key"]).map(Json::name) {
        Some(id) if !by_place => Node { id, label: None, weight },
        label => Node { id: place.to_string(), label, weight },
    })
}
