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

    pub fn split(self, separator: &str) -> Option<(Self, Self)> {
        self.text().find(separator).map(|at| self.around(at, separator.len()))
    }

    pub fn split_word(self, word: &str) -> Option<(Self, Self)> {
        self.find_word(word).map(|at| self.around(at, word.len()))
    }

    /// Where `word` first stands as a whole name.
    fn find_word(self, word: &str) -> Option<usize> {
        let (text, in_name) = (self.text(), |c| c == '?' || names::continues_name(c));
        let whole = |&at: &usize| {
            !text[..at].ends_with(in_name) && !text[at + word.len()..].starts_with(in_name)
        };
        text.match_indices(word).map(|(at, _)| at).find(whole)
    }

    pub fn narrow_to(self, word: &str) -> Self {
        self.find_word(word).map_or(self, |at| self.part(at..at + word.len()))
    }

    pub fn fault(self, message: impl Into<String>) -> Error {
        self.place(Error::rule(message))
    }

    /// Points an error here.
    pub fn place(self, error: Error) -> Error {
        error.at(self.file, self.span())
    }
}
