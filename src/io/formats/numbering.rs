//! Numbering the vertices of an edge list, whose ids or names are only known at its end.

use crate::error::require;
use crate::io::Labels;
use crate::io::labels::{Kind, plain_id, spelled_id};
use crate::io::records::Pairs;
use crate::io::text::Text;
use crate::io::text::encoding::composed;
use crate::io::text::fields::is_cell_error;
use crate::io::text::number;
use crate::{Result, memory};
use std::collections::{HashMap, HashSet};

/// The pairs read so far. Small integers stand for themselves until something else turns up.
#[derive(Default)]
pub(in crate::io) struct Numbering {
    pairs: Pairs,
    /// The number of each name, by first appearance.
    names: Option<HashMap<Vec<u8>, u32>>,
    name_bytes: memory::Ledger,
    /// The places of the pairs that only name a vertex.
    mentions: Vec<usize>,
}

impl Numbering {
    #[inline]
    pub fn push(&mut self, first: &[u8], second: &[u8], limit: u64) -> Result<()> {
        let small = |field| u32::try_from(plain_id(field)?).ok();
        let pair = match (&self.names, small(first), small(second)) {
            (None, Some(u), Some(v)) => (u, v),
            _ => {
                if self.names.is_none() {
                    for at in 0..self.pairs.len() {
                        let [u, v] = <[u32; 2]>::from(self.pairs[at]).map(|id| id.to_string());
                        self.pairs[at] =
                            (self.intern(u.as_bytes(), limit)?, self.intern(v.as_bytes(), limit)?);
                    }
                }
                (self.intern(first, limit)?, self.intern(second, limit)?)
            }
        };
        memory::push(&mut self.pairs, pair, limit)
    }

    /// Makes `name` a vertex, without an edge.
    pub fn mention(&mut self, name: &[u8], limit: u64) -> Result<()> {
        memory::push(&mut self.mentions, self.pairs.len(), limit)?;
        self.push(name, name, limit)
    }

    /// Whether the first pair is of names that no other repeats, as headings would be.
    pub fn begins_with_strangers(&self) -> bool {
        let Some((&(a, b), rest @ [_, ..])) = self.pairs.split_first() else { return false };
        self.names.is_some() && rest.iter().all(|&(u, v)| u.min(v) > a.max(b))
    }

    /// Numbers the vertices by rising id, or else by first appearance.
    pub fn finish(mut self, text: &mut Text) -> Result<(Labels, Pairs)> {
        let mentions = std::mem::take(&mut self.mentions);
        let (labels, mut pairs) = self.number(text)?;
        if !mentions.is_empty() {
            let (mut mentions, mut places) = (mentions.into_iter().peekable(), 0..);
            pairs.retain(|_| mentions.next_if_eq(&places.next().unwrap_or(0)).is_none());
        }
        Ok((labels, pairs))
    }

    fn number(mut self, text: &mut Text) -> Result<(Labels, Pairs)> {
        let Some(names) = self.names.take() else { return Ok(self.finish_small_ids()) };
        let mut names: Vec<_> = names.into_iter().collect();
        names.sort_unstable_by_key(|&(_, number)| number);
        if let Some(ids) =
            names.iter().map(|(name, _)| spelled_id(name)).collect::<Option<Vec<_>>>()
        {
            return Ok(self.finish_ids(ids.clone(), |number| ids[number as usize]));
        }
        let words = names.iter().filter(|(name, _)| !number::is_number(name)).count();
        if 2 * words < names.len() {
            text.warn_of("names among numeric ids, read as vertices", words);
        }
        // Mixed encodings, or accents apart from their letters, can spell one name in two ways.
        let (mut index, mut decoded) = (HashMap::new(), Vec::new());
        let place = |(name, _): (Vec<u8>, u32)| {
            let name = text.decode(&name)?;
            Ok(*index.entry(composed(&name).into_owned()).or_insert_with(|| {
                decoded.push(name);
                decoded.len() as u32 - 1
            }))
        };
        let places = names.into_iter().map(place).collect::<Result<Vec<u32>>>()?;
        if let Some(mark) = decoded.iter().find(|name| is_cell_error(name.as_bytes())) {
            return Err(text.file_error(format!("{mark} is a spreadsheet's error, not a vertex")));
        }
        let is_missing = |name: &&String| ["NaN", "nan", "NA"].contains(&name.as_str());
        text.warn_of(
            "marks of a missing value, read as vertices",
            decoded.iter().filter(is_missing).count(),
        );
        self.renumber(|number| places[number as usize]);
        drop(index);
        let folded = |name: &String| name.to_lowercase().split_whitespace().collect::<String>();
        let distinct = decoded.iter().map(folded).collect::<HashSet<_>>().len();
        text.warn_of(
            "names that differ from another only in case or spacing, kept apart",
            decoded.len() - distinct,
        );
        Ok((Labels(Kind::Names(decoded)), self.pairs))
    }

    fn intern(&mut self, name: &[u8], limit: u64) -> Result<u32> {
        let names = self.names.get_or_insert_default();
        if let Some(&number) = names.get(name) {
            return Ok(number);
        }
        require(!name.contains(&0), "this is binary data, not a list of edges")?;
        // Each name is held three times in the end, with the tables around it.
        let number = names.len() as u32;
        self.name_bytes
            .charge(3 * name.len() + 200, limit, || format!("a list of {number} names"))?;
        names.insert(name.to_vec(), number);
        Ok(number)
    }

    fn finish_small_ids(mut self) -> (Labels, Pairs) {
        let all = || self.pairs.iter().flat_map(|&(u, v)| [u, v]);
        let range = all().max().map_or(0, |largest| largest as usize + 1);
        if range > 4 * self.pairs.len() {
            let ids = all().map(u64::from).collect();
            return self.finish_ids(ids, u64::from);
        }
        let mut places = vec![0; range];
        all().for_each(|id| places[id as usize] = 1);
        let ids: Vec<u64> = (0..range).filter(|&id| places[id] == 1).map(|id| id as u64).collect();
        ids.iter().zip(0..).for_each(|(&id, place)| places[id as usize] = place);
        self.renumber(|id| places[id as usize]);
        (Labels(Kind::Ids(ids)), self.pairs)
    }

    /// `ids` are all that occur, in any order and with repeats.
    fn finish_ids(mut self, mut ids: Vec<u64>, id_of: impl Fn(u32) -> u64) -> (Labels, Pairs) {
        ids.sort_unstable();
        ids.dedup();
        ids.shrink_to_fit();
        self.renumber(|end| ids.partition_point(|&id| id < id_of(end)) as u32);
        (Labels(Kind::Ids(ids)), self.pairs)
    }

    fn renumber(&mut self, place: impl Fn(u32) -> u32) {
        self.pairs.iter_mut().for_each(|pair| *pair = (place(pair.0), place(pair.1)));
    }
}
