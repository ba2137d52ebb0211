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
    let whole = document.root(text)?;
    let root = whole.object(text)?;
    // Cytoscape may have both in one list.
    let is_edge = |item: &Object| item.get(SOURCE).is_some() && item.get(TARGET).is_some();
    let mixed = mixed_list(root.get(&["elements"]).unwrap_or(whole), root.0.is_empty(), text)?;
    let is_mixed = mixed.is_some();
    let (nodes, edges) = mixed.map_or_else(|| lists(&root, text), |list| Ok((list, Some(list))))?;
    let by_place = match edges {
        Some(edges) if !is_mixed => links_by_place(nodes, edges, text)?,
        _ => false,
    };
    let (mut graph, mut place) = (Declared::new(request), 0);
    nodes.each(|item| {
        let item = fields(item, text)?;
        if !(is_mixed && is_edge(&item)) {
            graph.node(node(&item, place, by_place, text)?, text)?;
            place += 1;
        }
        Ok(())
    })?;
    let mut add_edge = |item| {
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
    };
    edges.into_iter().try_for_each(|edges| edges.each(&mut add_edge))?;
    let says = |key| root.get(&[key]).is_some_and(Json::is_true);
    if says("multigraph") && !says("directed") {
        graph.records.repeats = Repeats::Parallel;
    }
    graph.finish(text)
}

/// Cytoscape's one list of vertices and edges. If it `is_bare`, it could be any table of records, so
/// each item must have Cytoscape's `data`.
fn mixed_list<'a>(list: Json<'a>, is_bare: bool, text: &Text) -> Result<Option<Json<'a>>> {
    let (mut count, mut are_elements) = (0, true);
    if list.is_list() {
        list.each(|item| {
            count += 1;
            are_elements =
                are_elements && (!is_bare || item.object(text)?.get(&["data"]).is_some());
            Ok(())
        })?;
    }
    Ok((count > 0 && are_elements).then_some(list))
}

/// The lists of the vertices and of the edges. Cytoscape leaves out the second if it is empty.
fn lists<'a>(root: &Object<'a>, text: &Text) -> Result<(Json<'a>, Option<Json<'a>>)> {
    let inner = root.get(&["elements"]).map(|elements| elements.object(text)).transpose()?;
    let holder = inner.as_ref().unwrap_or(root);
    let edges = holder.get(&["edges", "links"]);
    let nodes = holder.get(&["nodes"]).filter(|_| edges.is_some() || inner.is_some());
    nodes.map(|nodes| (nodes, edges)).ok_or_else(|| {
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

/// D3 used to give the ends of a link as places in the list of nodes. If the nodes have integers for
/// names, and every end is one of those, the ends are names.
fn links_by_place(nodes: Json, edges: Json, text: &Text) -> Result<bool> {
    let (mut count, mut are_places, mut names) = (0, true, Vec::new());
    nodes.each(|item| {
        count += 1;
        if are_places {
            let is_word = |id: Json| id.is_string() && id.name().parse::<usize>().is_err();
            let item = fields(item, text)?;
            are_places = item.get(&["id", "key"]).is_none_or(is_word);
            let name = item.get(&["name"]).filter(|name| !name.is_string());
            names.extend(name.and_then(|name| name.name().parse::<usize>().ok()));
        }
        Ok(())
    })?;
    names.sort_unstable();
    names.dedup();
    let mut are_names = names.len() == count;
    if are_places {
        edges.each(|item| {
            let link = fields(item, text)?;
            for keys in [SOURCE, TARGET] {
                let end = link.get(keys).and_then(|end| end.name().parse::<usize>().ok());
                are_places &= end.is_some_and(|place| place < count);
                are_names &= end.is_some_and(|name| names.binary_search(&name).is_ok());
            }
            Ok(())
        })?;
    }
    Ok(are_places && !are_names)
}

fn node(item: &Object, place: usize, by_place: bool, text: &mut Text) -> Result<Node> {
    let weight = item.get(&["weight"]).filter(|weight| !weight.name().trim().is_empty());
    let weight = weight.map(|weight| weight.number(text)).transpose()?;
    Ok(match item.get(&["id", "name", "key"]).map(Json::name) {
        Some(id) if !by_place => Node { id, label: None, weight },
        label => Node { id: place.to_string(), label, weight },
    })
}
