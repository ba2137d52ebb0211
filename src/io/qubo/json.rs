//! Quadratic models in JSON: what dimod's `to_serializable` gives, and bqpjson.

use super::{Statements, Vartype};
use crate::io::labels::look_up;
use crate::io::records::{Records, Request, Value};
use crate::io::text::Text;
use crate::io::text::json::{Document, Json, Object};
use crate::io::{Labels, QuboFormat};
use crate::{Result, memory};

pub(super) fn read<'a>(
    text: &mut Text,
    format: QuboFormat,
    request: &'a Request,
) -> Result<(Records<'a>, Statements)> {
    let document = Document::read(text)?;
    let root = document.root(text)?.object(text)?;
    let (mut names, mut held) = (Vec::new(), memory::Ledger::default());
    field(&root, &["variable_labels", "variable_ids"], text)?.each(|label| {
        names.push(label.name());
        let bytes = 200 + 3 * names.last().map_or(0, String::len);
        held.charge(bytes, text.options.memory_limit, || format!("a list of {} names", names.len()))
    })?;
    let mut records = Records::counted(request, names.len(), text)?;
    records.labels = Labels::from_names(names);
    if records.labels.index().len() < records.vertex_count() {
        return Err(text.file_error("two variables have the same name"));
    }
    match format {
        QuboFormat::DimodJson => read_vectors(&root, &mut records, text),
        _ => read_terms(&root, &mut records, text),
    }?;
    let vartype = field(&root, &["variable_type", "variable_domain"], text)?.name();
    let vartype = Some(Vartype::stated(&vartype.to_lowercase(), text)?);
    let mut number = |key| root.get(&[key]).map(|number| number.number(text)).transpose();
    let (offset, scale) = (number("offset")?.unwrap_or(0.0), number("scale")?.unwrap_or(1.0));
    Ok((records, Statements { vartype, offset, scale, minimizes: None }))
}

fn field<'a>(object: &Object<'a>, keys: &[&str], text: &Text) -> Result<Json<'a>> {
    object.get(keys).ok_or_else(|| text.file_error(format!("the model has no {:?}", keys[0])))
}

/// dimod has a list for each part of the terms, with the variables by their places.
fn read_vectors(root: &Object, records: &mut Records, text: &mut Text) -> Result<()> {
    let mut list = |key| {
        let mut numbers = Vec::new();
        let list = field(root, &[key], text)?;
        list.each(|item| {
            memory::push(&mut numbers, item.number(text)?, text.options.memory_limit)
        })?;
        Result::Ok(numbers)
    };
    let (linear, biases) = (list("linear_biases")?, list("quadratic_biases")?);
    let (heads, tails, n) =
        (list("quadratic_head")?, list("quadratic_tail")?, records.vertex_count());
    let is_variable = |place: &f64| place.fract() == 0.0 && (0.0..n as f64).contains(place);
    let fit = |ends: &[f64]| ends.len() == biases.len() && ends.iter().all(is_variable);
    if linear.len() != n || !fit(&heads) || !fit(&tails) {
        return Err(text.file_error("the lists of biases do not fit the variables"));
    }
    linear.into_iter().enumerate().for_each(|(i, bias)| _ = records.set_weight(i, bias));
    let mut terms = heads.into_iter().zip(tails).zip(biases);
    terms.try_for_each(|((i, j), bias)| {
        records.edge(i as usize, j as usize, Value::Number(bias), text)
    })
}

/// bqpjson has an object for each term, with the variables by their ids.
fn read_terms(root: &Object, records: &mut Records, text: &mut Text) -> Result<()> {
    let index = records.labels.index();
    for (list, ends) in
        [("linear_terms", ["id", "id"]), ("quadratic_terms", ["id_tail", "id_head"])]
    {
        field(root, &[list], text)?.each(|term| {
            let term = term.object(text)?;
            let [i, j] = ends.map(|key| {
                let name = field(&term, &[key], text)?.name();
                look_up(&index, &name)
                    .ok_or_else(|| text.error(format!("there is no variable {name}")))
            });
            let coefficient = field(&term, &["coeff"], text)?.number(text)?;
            records.edge(i?, j?, Value::Number(coefficient), text)
        })?;
    }
    Ok(())
}
