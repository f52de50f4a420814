//! Infix text as tokens, with the typographic forms that people paste.

use std::ops::Range;

use crate::error::{Error, Result};
use crate::expr::{Op, number};
use crate::syntax::names::{self, QUOTE};
use crate::syntax::pasted;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Number,
    Name,
    QuotedName,
    Operator(Op),
    /// Raised digits, with an optional raised sign.
    Superscript,
    Factorial,
    Radical,
    /// Either side of an absolute value.
    Bar,
    Open,
    Close,
    Comma,
    End,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
}

impl Token {
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }
}

#[derive(Clone)]
pub struct Lexer<'a> {
    pub text: &'a str,
    at: usize,
    /// Whether `?a` is a name, as it is in a rule.
    patterns: bool,
}

/// White space, byte-order marks and zero-width characters.
pub fn is_space(c: char) -> bool {
    c.is_whitespace()
        || matches!(
            c,
            '\u{feff}'
                | '\u{200b}'
                | '\u{200e}'
                | '\u{202a}'
                | '\u{202c}'
                | '\u{2060}'
                | '\u{2061}'
        )
}

/// The plain character for a raised digit or sign.
pub fn lowered(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻".chars().zip("0123456789+-".chars()).find(|pair| pair.0 == c).map(|pair| pair.1)
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, patterns: bool) -> Self {
        Self { text, at: 0, patterns }
    }

    /// Where the last token ended.
    pub fn position(&self) -> usize {
        self.at
    }

    /// Whether the next token is `(`, on the same line.
    #[inline]
    pub fn sees_open(&self) -> bool {
        match self.text.as_bytes().get(self.at) {
            Some(&next) if next.is_ascii_graphic() => next == b'(',
            _ => self.text[self.at..]
                .trim_start_matches(|c| is_space(c) && c != '\n')
                .starts_with('('),
        }
    }

    #[inline]
    pub fn next(&mut self) -> Result<Token> {
        let bytes = self.text.as_bytes();
        while bytes.get(self.at) == Some(&b' ') {
            self.at += 1;
        }
        let (kind, len) = match bytes[self.at..] {
            [] => (Kind::End, 0),
            [b'*', b'*', ..] => (Kind::Operator(Op::Pow), 2),
            [b'*', ..] => (Kind::Operator(Op::Mul), 1),
            [b'^', ..] => (Kind::Operator(Op::Pow), 1),
            [b'+', ..] => (Kind::Operator(Op::Add), 1),
            [b'-', ..] => (Kind::Operator(Op::Sub), 1),
            [b'/', b'/', ..] => {
                return Err(self.fault("there is no floor division; `/` divides exactly".into(), 2));
            }
            [b'/', ..] => (Kind::Operator(Op::Div), 1),
            [b'(', ..] => (Kind::Open, 1),
            [b')', ..] => (Kind::Close, 1),
            [b',', ..] => (Kind::Comma, 1),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, self.number_length()?),
            [b'a'..=b'z' | b'A'..=b'Z', ..] => (Kind::Name, self.name_length(1)),
            _ => return self.next_unusual(),
        };
        Ok(self.take(kind, len))
    }

    #[inline]
    fn take(&mut self, kind: Kind, len: usize) -> Token {
        self.at += len;
        Token { kind, start: self.at - len, end: self.at }
    }

    fn next_unusual(&mut self) -> Result<Token> {
        let rest = &self.text[self.at..];
        let Some(c) = rest.chars().next() else { return Ok(self.take(Kind::End, 0)) };
        let width = c.len_utf8();
        let (kind, len) = match c {
            _ if is_space(c) => {
                self.at = self.text.len() - rest.trim_start_matches(is_space).len();
                return self.next();
            }
            '−' | '–' | '‐' | '‑' => (Kind::Operator(Op::Sub), width),
            '×' | '·' | '⋅' | '∗' | '∙' | '\u{2062}' => (Kind::Operator(Op::Mul), width),
            '÷' | '∕' | '⁄' => (Kind::Operator(Op::Div), width),
            '!' if rest.starts_with("!!") => {
                let message =
                    "`!!` has two readings, and there is no double factorial: write (n!)!";
                return Err(self.fault(message.into(), 2));
            }
            '!' if !rest.starts_with("!=") => (Kind::Factorial, width),
            '√' => (Kind::Radical, width),
            '|' | '∣' => (Kind::Bar, width),
            'ˆ' => (Kind::Operator(Op::Pow), width),
            '?' if self.patterns && rest[1..].starts_with(names::continues_name) => {
                (Kind::Name, self.name_length(1))
            }
            QUOTE => match names::unquote(rest) {
                Some((_, len)) => (Kind::QuotedName, len),
                None => return Err(self.fault("this quote is never closed".into(), width)),
            },
            _ if names::starts_name(c) => (Kind::Name, self.name_length(width)),
            _ if lowered(c).is_some() => {
                (Kind::Superscript, rest.find(|c| lowered(c).is_none()).unwrap_or(rest.len()))
            }
            _ => return Err(self.fault(pasted::unexpected(c, self.text, self.at), width)),
        };
        Ok(self.take(kind, len))
    }

    #[inline]
    fn name_length(&self, first: usize) -> usize {
        let rest = &self.text[self.at + first..];
        let ascii = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
        if rest.as_bytes().get(ascii).is_none_or(|&next| next.is_ascii() && next != b'_') {
            return first + ascii;
        }
        first + rest.find(|c| !names::continues_name(c)).unwrap_or(rest.len())
    }

    #[inline]
    fn number_length(&self) -> Result<usize> {
        let rest = &self.text[self.at..];
        let len = number::literal_length(rest);
        // Each of these would otherwise read as a product.
        let message = match rest.as_bytes()[len..] {
            [b'_', ..] => "a number has no digit separators",
            [b'x' | b'X' | b'b' | b'o', next, ..]
                if &rest[..len] == "0" && next.is_ascii_hexdigit() =>
            {
                "a number is written in decimal"
            }
            [b'e' | b'E', ..]
                if rest[len + 1..]
                    .strip_prefix(['−', '–'])
                    .is_some_and(|r| number::literal_length(r) > 0) =>
            {
                "write the exponent's sign as a plain `-`, or put `*` before a variable e"
            }
            _ => return Ok(len),
        };
        Err(self.fault(message.into(), len + 1))
    }

    #[cold]
    fn fault(&self, message: String, len: usize) -> Error {
        Error::syntax(message).at(self.text, self.at..self.at + len)
    }
}
