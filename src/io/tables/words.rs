//! What a heading says of its column. All the words that have a meaning are here.

/// The headings that mean the two ends of an edge, alone or as the start of a longer one.
pub(super) const ENDS: [(&str, &str); 7] = [
    ("source", "target"),
    ("source", "dest"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("from", "to"),
    ("origin", "dest"),
];

/// These mean the ends too, but are common names of vertices, so they do not make a row a header.
const SHORT_ENDS: [[&str; 2]; 2] = [["u", "v"], ["i", "j"]];

/// The headings of an edge's weight, the first preferred.
pub(super) const EDGE_WEIGHTS: [&str; 4] = ["weight", "value", "bias", "coefficient"];

pub(super) const LATITUDES: &[&str] = &["latitude", "decimal latitude", "decimallatitude", "lat"];
pub(super) const LONGITUDES: &[&str] =
    &["longitude", "decimal longitude", "decimallongitude", "lon", "long", "lng"];
pub(super) const EASTINGS: &[&str] = &["easting", "east"];
pub(super) const NORTHINGS: &[&str] = &["northing", "north"];
pub(super) const HEIGHTS: &[&str] = &["z", "elevation", "altitude", "height", "depth"];
pub(super) const NAMES: &[&str] = &["name", "label", "id"];
pub(super) const POINT_WEIGHTS: &[&str] = &["weight", "weights"];

/// What pandas, R and others put above the numbers of the rows.
const INDICES: [&str; 7] = ["unnamed: 0", "index", "row", "#", "id", "edge", "edge_id"];

/// The last words of a heading that tells rows apart.
const IDENTIFIERS: [&str; 9] =
    ["id", "key", "index", "objectid", "fid", "oid", "suid", "rowid", "uuid"];
const TIMES: [&str; 7] = ["year", "month", "day", "date", "time", "timestamp", "datetime"];

/// A place in a genome means something only beside its chromosome.
const POSITIONS: [&str; 3] = ["pos", "position", "bp"];
const CHROMOSOMES: [&str; 5] = ["chr", "chrom", "chromosome", "scaffold", "contig"];

/// The words of a heading in lower case, without a unit in brackets: `decimalLatitude (°)` has two.
fn words(heading: &[u8]) -> Vec<String> {
    let heading = String::from_utf8_lossy(heading);
    let (mut spaced, mut previous) = (String::new(), ' ');
    for letter in heading.chars().take_while(|letter| !"([".contains(*letter)) {
        if letter.is_uppercase() && previous.is_lowercase() {
            spaced.push(' ');
        }
        spaced.extend(if letter.is_alphanumeric() { letter } else { ' ' }.to_lowercase());
        previous = letter;
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

/// The column whose whole heading is one of `names`, the first preferred.
pub(super) fn headed(names: &[&str], headings: &[Vec<u8>]) -> Option<usize> {
    let plain: Vec<String> = headings.iter().map(|heading| words(heading).join(" ")).collect();
    names.iter().find_map(|name| plain.iter().position(|heading| heading == name))
}

/// The column headed with one of `names`, or else all that have one among their words, as `POINT_X` has.
pub(super) fn mentioning(names: &[&str], headings: &[Vec<u8>]) -> Vec<usize> {
    let mentions = |&at: &usize| words(&headings[at]).iter().any(|word| names.contains(&&**word));
    headed(names, headings)
        .map_or_else(|| (0..headings.len()).filter(mentions).collect(), |at| vec![at])
}

/// The columns of the ends, if their headings are single letters.
pub(super) fn short_ends(headings: &[Vec<u8>]) -> Option<[usize; 2]> {
    let place =
        |letter: &str| headings.iter().position(|it| it.eq_ignore_ascii_case(letter.as_bytes()));
    SHORT_ENDS.iter().find_map(|[first, second]| Some([place(first)?, place(second)?]))
}

/// Whether it is a heading like `id` or `user_id`, which no vertex would have for its name.
pub(super) fn is_id(heading: &[u8]) -> bool {
    words(heading).last().is_some_and(|last| last == "id")
}

/// Whether the column only numbers the rows.
pub(super) fn is_index(heading: &[u8]) -> bool {
    heading.is_empty() || INDICES.iter().any(|word| heading.eq_ignore_ascii_case(word.as_bytes()))
}

/// Whether the column identifies the row itself, as `OBJECTID` does and `user_id` does not.
pub(super) fn is_row_id(heading: &[u8]) -> bool {
    is_index(heading) || matches!(&words(heading)[..], [only] if IDENTIFIERS.contains(&&**only))
}

pub(super) fn is_time(heading: &[u8]) -> bool {
    words(heading).last().is_some_and(|last| TIMES.contains(&&**last))
}

/// Whether the column's numbers may measure something, and do not identify or date a row.
pub(super) fn may_measure(column: usize, headings: &[Vec<u8>]) -> bool {
    let last = headings.get(column).and_then(|heading| words(heading).pop());
    last.is_none_or(|last| !TIMES.contains(&&*last) && !IDENTIFIERS.contains(&&*last))
}

/// The column of the chromosome, if the column `end` has positions on one.
pub(super) fn chromosome_of(end: usize, headings: &[Vec<u8>]) -> Option<usize> {
    let begins_with = |heading: &Vec<u8>, stems: &[&str]| {
        let words = words(heading);
        words.first().is_some_and(|it| stems.contains(&it.trim_end_matches(char::is_numeric)))
    };
    headings.get(end).filter(|heading| begins_with(heading, &POSITIONS))?;
    headings.iter().position(|heading| begins_with(heading, &CHROMOSOMES))
}
