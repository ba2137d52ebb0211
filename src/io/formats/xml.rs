//! Reading GraphML and GEXF, which differ in little but their words.
//!
//! No entity is ever fetched or expanded, but for the five of XML and the numbered characters.

use super::declared::{Declared, MAX_DEPTH, Node};
use crate::io::records::{Attributes, Records, Request};
use crate::io::text::Text;
use crate::{Error, Result, memory};
use encoding_rs::{Encoding, UTF_8};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};
use std::collections::HashMap;
use std::fmt::Display;

fn invalid(error: impl Display) -> Error {
    Error::InvalidArgument(format!("not valid XML: {error}"))
}

fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>> {
    let Some(found) = tag.try_get_attribute(name).map_err(invalid)? else { return Ok(None) };
    Ok(Some(found.normalized_value(XmlVersion::default()).map_err(invalid)?.into_owned()))
}

/// An element that is open.
enum Element {
    Node(Node),
    Edge([Option<String>; 2], Attributes),
    /// The declaration of an attribute, and whether vertices and edges can have it.
    Key([bool; 2]),
    /// A part of a vertex, whose data are not the vertex's own.
    Port,
    /// GEXF's list of declarations, and whether they are for vertices.
    Keys(bool),
    /// An element whose text is the value of the named attribute.
    Value(String),
    Graph,
    Other,
}

struct Document<'a> {
    graph: Declared<'a>,
    graphs: usize,
    open: Vec<Element>,
    /// The name of each attribute of vertices, and of edges, by its id.
    names: [HashMap<String, String>; 2],
    /// The name of the latest declaration.
    key: String,
    default_weight: Option<f64>,
    edge_defaults: Attributes,
    held: memory::Ledger,
    /// The text of the innermost value.
    content: String,
}

pub(in crate::io) fn read<'a>(text: &mut Text, request: &'a Request) -> Result<Records<'a>> {
    let source = decoded(text)?;
    let (mut reader, mut document, mut passed) =
        (Reader::from_str(&source), Document::new(request), 0);
    reader.config_mut().expand_empty_elements = true;
    loop {
        let event = reader.read_event();
        let position = (reader.buffer_position() as usize).clamp(passed, source.len());
        text.pass_over(&source.as_bytes()[std::mem::replace(&mut passed, position)..position]);
        let is_wanted =
            document.open.iter().rev().take(4).any(|open| matches!(open, Element::Value(_)));
        match event.map_err(invalid)? {
            Event::Start(_) if document.open.len() == MAX_DEPTH => {
                return Err(
                    text.error(format!("elements are nested deeper than the limit of {MAX_DEPTH}"))
                );
            }
            Event::Start(tag) => {
                let element = document.begin(&tag, text)?;
                document.open.push(element);
            }
            Event::End(_) => document.end(text)?,
            Event::Text(part) if is_wanted => document.content += &part.xml10_content(),
            Event::CData(part) if is_wanted => document.content += &part.xml10_content(),
            Event::GeneralRef(name) if is_wanted => {
                document.content += &escape::unescape(&format!("&{};", &*name)).map_err(invalid)?;
            }
            Event::DocType(declarations) if declarations.contains("<!ENTITY") => {
                return Err(text.error("it declares XML entities, which are never expanded"));
            }
            Event::Eof => break,
            _ => {}
        }
    }
    match document.graphs {
        _ if !document.open.is_empty() => {
            Err(text.error("the file is cut short: an element is not closed"))
        }
        0 => Err(text.file_error("there is no element <graph>")),
        1 => document.graph.finish(text),
        _ => Err(text.file_error("the file holds several graphs: give one at a time")),
    }
}

/// The whole file, by the encoding that it declares unless another is known.
fn decoded(text: &mut Text) -> Result<String> {
    let bytes = text.take_rest()?;
    let declared = match Reader::from_reader(bytes.trim_ascii_start()).read_event() {
        Ok(Event::Decl(declaration)) => declaration.encoder(),
        _ => None,
    };
    let is_needed = |encoding: &&'static Encoding| encoding.output_encoding() != UTF_8;
    match declared.filter(is_needed).filter(|_| text.options.encoding.is_none()) {
        Some(encoding) => {
            let source = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
            source.map(Into::into).ok_or_else(|| {
                text.file_error(format!("it is not {}, as it says", encoding.name()))
            })
        }
        None => String::from_utf8(bytes).or_else(|error| text.decode(error.as_bytes())),
    }
}

impl<'a> Document<'a> {
    fn new(request: &'a Request) -> Self {
        let (open, names, key, default_weight, edge_defaults, held, content) = Default::default();
        let graph = Declared::new(request);
        Self { graph, graphs: 0, open, names, key, default_weight, edge_defaults, held, content }
    }

    fn begin(&mut self, tag: &BytesStart, text: &mut Text) -> Result<Element> {
        let get = |name| attribute(tag, name);
        // Whatever is inside a value belongs to the program that wrote it.
        if self.open.iter().any(|open| matches!(open, Element::Value(_))) {
            return Ok(Element::Other);
        }
        Ok(match (tag.local_name().as_ref(), self.open.last()) {
            ("graph", _) => {
                self.graphs +=
                    usize::from(!self.open.iter().any(|open| matches!(open, Element::Graph)));
                Element::Graph
            }
            ("node", _) => {
                let id = get("id")?.ok_or_else(|| text.error("a node has no id"))?;
                Element::Node(Node { id, label: get("label")?, weight: None })
            }
            ("edge", _) => {
                let mut attributes = Attributes::default();
                get("weight")?
                    .iter()
                    .try_for_each(|weight| attributes.push("weight", weight, text))?;
                Element::Edge([get("source")?, get("target")?], attributes)
            }
            ("port", _) => Element::Port,
            ("hyperedge", _) => return Err(text.error("hyperedges are not read")),
            ("attributes", _) => Element::Keys(get("class")?.as_deref() == Some("node")),
            ("key", _) | ("attribute", Some(Element::Keys(_))) => {
                let (id, domain) = (get("id")?.unwrap_or_default(), get("for")?);
                let is_drawn_label = get("yfiles.type")?.as_deref() == Some("nodegraphics");
                let name =
                    get("attr.name")?.or(get("title")?).or(is_drawn_label.then(|| "label".into()));
                let name = name.unwrap_or_else(|| id.clone()).to_lowercase();
                let applies = match self.open.last() {
                    Some(&Element::Keys(to_nodes)) => [to_nodes, !to_nodes],
                    _ => ["node", "edge"]
                        .map(|kind| domain.as_deref().is_none_or(|of| of == kind || of == "all")),
                };
                for (names, _) in self.names.iter_mut().zip(applies).filter(|(_, applies)| *applies)
                {
                    names.insert(id.clone(), name.clone());
                }
                let bytes = 200 + 2 * (id.len() + name.len());
                self.held
                    .charge(bytes, text.options.memory_limit, || "the list of attributes".into())?;
                self.key = name;
                Element::Key(applies)
            }
            ("default", Some(Element::Key(_))) => Element::Value(self.key.clone()),
            ("data" | "attvalue", _) => {
                let id = get("key")?.or(get("for")?).or(get("id")?).unwrap_or_default();
                let of_edge =
                    self.open.iter().rev().take(2).any(|open| matches!(open, Element::Edge(..)));
                self.content = get("value")?.unwrap_or_default();
                Element::Value(self.names[usize::from(of_edge)].get(&id).cloned().unwrap_or(id))
            }
            _ => Element::Other,
        })
    }

    fn end(&mut self, text: &mut Text) -> Result<()> {
        match self.open.pop() {
            Some(Element::Node(node)) => {
                self.graph
                    .node(Node { weight: node.weight.or(self.default_weight), ..node }, text)?;
            }
            Some(Element::Edge(ends, mut attributes)) => {
                for (name, value) in self.edge_defaults.iter() {
                    if !attributes.has(name) {
                        attributes.push(name, value, text)?;
                    }
                }
                self.graph.edge(ends.each_ref().map(Option::as_deref), &attributes, text)?;
            }
            Some(Element::Value(name)) => {
                let (content, mut default) = (std::mem::take(&mut self.content), Node::default());
                match self.open.iter_mut().rev().find(|open| !matches!(open, Element::Other)) {
                    Some(Element::Node(node)) => node.set(&name, content.trim(), text)?,
                    Some(Element::Edge(_, attributes)) => attributes.push(&name, &content, text)?,
                    Some(&mut Element::Key([of_nodes, of_edges])) => {
                        if of_nodes {
                            default.set(&name, &content, text)?;
                        }
                        if of_edges
                            && self.graph.records.request.reads_attribute(&name)
                            && !self.edge_defaults.has(&name)
                        {
                            self.edge_defaults.push(&name, &content, text)?;
                        }
                    }
                    _ => {}
                }
                self.default_weight = default.weight.or(self.default_weight);
            }
            _ => {}
        }
        Ok(())
    }
}
