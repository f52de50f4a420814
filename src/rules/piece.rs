//! Parts of a rule file that know their place, for errors.

use std::ops::Range;

use crate::error::Error;
use crate::syntax::names;
use crate::syntax::parse::is_space;

#[derive(Clone, Copy)]
pub struct Piece<'a> {
    file: &'a str,
    start: usize,
    end: usize,
}

impl<'a> Piece<'a> {
    pub fn whole(file: &'a str) -> Self {
        Self { file, start: 0, end: file.len() }
    }

    /// The lines of a file, without their endings.
    pub fn lines(file: &'a str) -> impl Iterator<Item = Self> {
        let mut start = 0;
        file.split(['\n', '\r']).map(move |text| {
            let line = Self { file, start, end: start + text.len() };
            start = line.end + 1;
            line
        })
    }

    /// The part at these bytes of this one.
    pub fn part(self, span: Range<usize>) -> Self {
        Self { start: self.start + span.start, end: self.start + span.end, ..self }
    }

    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn text(self) -> &'a str {
        &self.file[self.span()]
    }

    pub fn trim(self) -> Self {
        let start = self.end - self.text().trim_start_matches(is_space).len();
        Self { start, end: start + self.text().trim_matches(is_space).len(), ..self }
    }

    /// What stands before and after `len` bytes at `at`, trimmed.
    fn around(self, at: usize, len: usize) -> (Self, Self) {
        let at = self.start + at;
        (Self { end: at, ..self }.trim(), Self { start: at + len, ..self }.trim())
    }

    /// Splits at the first `separator` that stands outside all brackets and quotes.
    pub fn split(self, separator: &str) -> Option<(Self, Self)> {
        self.split_any(&[separator]).map(|(before, _, after)| (before, after))
    }

    /// As [`Self::split`], at whichever separator comes first. It gives the index of that too.
    pub fn split_any(self, separators: &[&str]) -> Option<(Self, usize, Self)> {
        self.outer_places().find_map(|at| {
            let which = separators.iter().position(|text| self.text()[at..].starts_with(text))?;
            let (before, after) = self.around(at, separators[which].len());
            Some((before, which, after))
        })
    }

    /// As [`Self::split`], at a whole word that follows an operand. So `if(a, b)` is a call.
    pub fn split_word(self, word: &str) -> Option<(Self, Self)> {
        let ends_operand = |c: char| !"+-−*/^".contains(c);
        let mut places = self.outer_places().filter(|&at| self.has_word(at, word));
        let at = places.find(|&at| self.text()[..at].trim_end().ends_with(ends_operand))?;
        Some(self.around(at, word.len()))
    }

    /// What stands before the first bracket, inside it, and after it.
    pub fn call(self) -> Option<(Self, Self, Self)> {
        let (name, rest) = self.around(self.text().find('(')?, 1);
        let mut depth = 1;
        let close = rest.text().find(|c| {
            depth += isize::from(c == '(') - isize::from(c == ')');
            depth == 0
        })?;
        let (inside, after) = rest.around(close, 1);
        Some((name, inside, after))
    }

    /// The places outside all brackets and quotes. If those do not close, that is every place, so
    /// that the error is found in a side.
    fn outer_places(self) -> impl Iterator<Item = usize> {
        let (mut depth, mut is_quoted, mut outer) = (0isize, false, Vec::new());
        for (at, c) in self.text().char_indices() {
            if depth == 0 && !is_quoted {
                outer.push(at);
                if c == '#' {
                    break;
                }
            }
            is_quoted ^= c == names::QUOTE;
            depth += if is_quoted { 0 } else { isize::from(c == '(') - isize::from(c == ')') };
        }
        if depth != 0 || is_quoted {
            outer = self.text().char_indices().map(|(at, _)| at).collect();
        }
        outer.into_iter()
    }

    fn has_word(self, at: usize, word: &str) -> bool {
        let (text, in_name) = (self.text(), |c| c == '?' || names::continues_name(c));
        text[at..].strip_prefix(word).is_some_and(|rest| !rest.starts_with(in_name))
            && !text[..at].ends_with(in_name)
    }

    /// The first place where `word` stands as a whole name.
    pub fn narrow_to(self, word: &str) -> Self {
        let found = self.text().match_indices(word).find(|found| self.has_word(found.0, word));
        found.map_or(self, |(at, _)| self.part(at..at + word.len()))
    }

    pub fn fault(self, message: impl Into<String>) -> Error {
        self.place(Error::rule(message))
    }

    /// Points an error here.
    pub fn place(self, error: Error) -> Error {
        error.at(self.file, self.span())
    }
}
