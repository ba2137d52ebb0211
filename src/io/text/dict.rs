//! The `{'weight': 2.5, 'colour': 'red'}` with which networkx ends the line of an edge.

/// The keys and values, without their quotes. Python's notation and JSON's both serve.
pub(in crate::io) fn items(dict: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut rest = dict.trim().strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    std::iter::from_fn(move || {
        let (key, after) = until(rest?, ':');
        let value;
        (value, rest) = until(after?, ',');
        Some((unquoted(key), unquoted(value)))
    })
}

/// The text before the first `mark` that is outside all quotes and brackets, and that after it.
fn until(text: &str, mark: char) -> (&str, Option<&str>) {
    let (mut depth, mut quote, mut is_escaped) = (0usize, None, false);
    for (at, c) in text.char_indices() {
        match (quote, c) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) => quote = quote.filter(|_| c != open),
            (None, '\'' | '"') => quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.saturating_sub(1),
            _ if c == mark && depth == 0 => return (&text[..at], Some(&text[at + 1..])),
            _ => {}
        }
    }
    (text, None)
}

fn unquoted(text: &str) -> &str {
    text.trim().trim_matches(['\'', '"'])
}
