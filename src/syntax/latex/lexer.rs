//! LaTeX as tokens. Spacing, sizes and the delimiters of math mode give none.

use super::letters::{LITERAL, from_literal, greek};
use crate::error::{Error, Result};
use crate::expr::Op;
use crate::functions::{is_known, is_only_a_function};
use crate::syntax::parse::is_space;
use crate::syntax::pasted;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    /// The invisible braces of TeX.
    Brace,
    Curly,
    Bar,
    Floor,
    Ceiling,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind<'a> {
    /// The first digit of a number, or its leading point.
    Digit,
    Letter(&'a str),
    /// A name in `\mathit`, which is a variable whatever it is.
    Italic(&'a str),
    /// The text of an escaped name.
    Escaped(&'a str),
    /// An upright `e` or `i`, which is always the number.
    Upright(&'a str),
    Function(&'a str),
    Operator(Op),
    /// `\div`, which unlike a slash ends the argument of a function.
    Obelus,
    Subscript,
    Factorial,
    Percent,
    Degrees,
    /// `\frac`, or with the name of a function `\binom`.
    Stack(Option<&'static str>),
    /// `\over` or `\choose`, likewise.
    Over(Option<&'static str>),
    Root,
    Overline,
    Open(Bracket),
    Close(Bracket),
    /// A bar that may open or close.
    Bar,
    Comma,
    End,
}

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub start: usize,
    pub end: usize,
    /// Whether a command for space stands before it.
    pub is_apart: bool,
}

#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    pub text: &'a str,
    pub at: usize,
    end: usize,
}

const MATH_MODE: [[&str; 2]; 4] = [["$$", "$$"], ["$", "$"], [r"\(", r"\)"], [r"\[", r"\]"]];
const SPACES: &str = ", : ; > quad qquad thinspace enspace space";
const SILENT: &str =
    "! displaystyle textstyle scriptstyle limits nolimits boxed fbox big Big bigg Bigg";
const OTHER_LETTERS: &str = "varepsilon vartheta varphi varrho varsigma varkappa ell hbar";
const UPRIGHT: &str = "operatorname mathrm text textrm mbox textnormal";

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut inner = text.trim_matches(is_space);
        let bare = inner.strip_suffix('.').unwrap_or(inner).trim_end_matches(is_space);
        let stripped = MATH_MODE
            .iter()
            .find_map(|[open, close]| Some((open, bare.strip_prefix(open)?.strip_suffix(close)?)));
        let mut at = text.len() - text.trim_start_matches(is_space).len();
        if let Some((open, within)) = stripped {
            (at, inner) = (at + open.len(), within);
        }
        Self { text, at, end: at + inner.len() }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..self.end]
    }

    pub fn peek(&self) -> Result<Token<'a>> {
        { *self }.next()
    }

    pub fn next(&mut self) -> Result<Token<'a>> {
        let (mut is_apart, mut side) = (false, None);
        loop {
            self.at = self.end - self.rest().trim_start_matches(is_space).len();
            let (start, rest) = (self.at, self.rest());
            let Some(c) = rest.chars().next() else {
                return Ok(Token { kind: Kind::End, start, end: start, is_apart });
            };
            self.at += c.len_utf8();
            let kind = match c {
                '\\' => match self.word() {
                    word if is_in(SPACES, word) || word.starts_with(is_space) => {
                        is_apart = true;
                        continue;
                    }
                    word if is_in(SILENT, word) => continue,
                    "left" | "bigl" | "Bigl" | "biggl" | "Biggl" => {
                        side = Some(Kind::Open(Bracket::Bar));
                        continue;
                    }
                    "right" | "bigr" | "Bigr" | "biggr" | "Biggr" => {
                        side = Some(Kind::Close(Bracket::Bar));
                        continue;
                    }
                    word => self.command(word, start)?,
                },
                '~' => {
                    is_apart = true;
                    continue;
                }
                '.' if side.is_none()
                    && self.rest().trim_start_matches(|c| is_space(c) || c == '}').is_empty() =>
                {
                    continue;
                }
                _ => self.character(c, start)?,
            };
            let kind = side.filter(|_| kind == Kind::Bar).unwrap_or(kind);
            return Ok(Token { kind, start, end: self.at, is_apart });
        }
    }

    /// The name of a command: its letters, or one other character.
    fn word(&mut self) -> &'a str {
        let rest = self.rest();
        let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
        let len = if letters > 0 { letters } else { rest.chars().next().map_or(0, char::len_utf8) };
        self.at += len;
        &rest[..len]
    }

    fn character(&mut self, c: char, start: usize) -> Result<Kind<'a>> {
        let (own, rest) = (&self.text[start..self.at], self.rest());
        Ok(match c {
            '0'..='9' => Kind::Digit,
            '.' if rest.starts_with(|c: char| c.is_ascii_digit() || c == '\\') => Kind::Digit,
            'a'..='z' | 'A'..='Z' => return self.check_word(start).map(|()| Kind::Letter(own)),
            '+' => Kind::Operator(Op::Add),
            '-' | '−' | '–' => Kind::Operator(Op::Sub),
            '*' | '×' | '·' | '⋅' => Kind::Operator(Op::Mul),
            '/' => Kind::Operator(Op::Div),
            '÷' => Kind::Obelus,
            '^' => {
                let after = rest.trim_start();
                let inner = after.strip_prefix('{').map(str::trim_start);
                let past = inner.unwrap_or(after).strip_prefix(r"\circ");
                let past = past.and_then(|past| {
                    if inner.is_some() { past.trim_start().strip_prefix('}') } else { Some(past) }
                });
                self.at = self.end - past.unwrap_or(rest).len();
                if past.is_some() { Kind::Degrees } else { Kind::Operator(Op::Pow) }
            }
            '°' => Kind::Degrees,
            '_' => Kind::Subscript,
            '!' if rest.starts_with('!') => {
                return Err(self.fault(
                    "`!!` has two readings, and there is no double factorial: write (n!)!",
                    start,
                ));
            }
            '!' => Kind::Factorial,
            '%' => Kind::Percent,
            '√' => Kind::Root,
            '(' => Kind::Open(Bracket::Round),
            ')' => Kind::Close(Bracket::Round),
            '[' => Kind::Open(Bracket::Square),
            ']' => Kind::Close(Bracket::Square),
            '{' => Kind::Open(Bracket::Brace),
            '}' => Kind::Close(Bracket::Brace),
            '|' => Kind::Bar,
            ',' => Kind::Comma,
            '$' => {
                return Err(self.fault("one expression is expected, within one pair of `$`", start));
            }
            _ if let Some(name) = greek(own) => Kind::Letter(name),
            _ => return Err(self.fault(pasted::unexpected(c, self.text, start), start)),
        })
    }

    /// Refuses letters that spell the name of a function or of π, which would pass for a product.
    fn check_word(&self, start: usize) -> Result<()> {
        let rest = &self.text[start..self.end];
        let len = rest.bytes().take(8).take_while(u8::is_ascii_alphabetic).count();
        let is_name = |word: &&str| {
            *word == "pi"
                || word.bytes().all(|b| b.is_ascii_lowercase()) && is_only_a_function(word)
        };
        // A name of two letters is a word only by itself.
        let words = (2..=len).rev().filter(|&n| n > 2 || len == 2).map(|n| &rest[..n]);
        let Some(word) = { words }.find(is_name) else { return Ok(()) };
        let product = Vec::from_iter(word.chars().map(String::from)).join(" ");
        let message =
            format!(r"`{word}` has two readings: write `\{word}`, or `{product}` for a product");
        Err(Error::syntax(message).at(self.text, start..start + word.len()))
    }

    fn command(&mut self, word: &'a str, start: usize) -> Result<Kind<'a>> {
        Ok(match word {
            "frac" | "dfrac" | "tfrac" | "cfrac" => Kind::Stack(None),
            "binom" | "dbinom" | "tbinom" => Kind::Stack(Some("binomial")),
            "over" => Kind::Over(None),
            "choose" => Kind::Over(Some("binomial")),
            "sqrt" => Kind::Root,
            "overline" => Kind::Overline,
            "cdot" | "times" | "ast" => Kind::Operator(Op::Mul),
            "div" => Kind::Obelus,
            "%" => Kind::Percent,
            "degree" => Kind::Degrees,
            "{" | "lbrace" => Kind::Open(Bracket::Curly),
            "}" | "rbrace" => Kind::Close(Bracket::Curly),
            "lbrack" => Kind::Open(Bracket::Square),
            "rbrack" => Kind::Close(Bracket::Square),
            "vert" => Kind::Bar,
            "lvert" => Kind::Open(Bracket::Bar),
            "rvert" => Kind::Close(Bracket::Bar),
            "lfloor" => Kind::Open(Bracket::Floor),
            "rfloor" => Kind::Close(Bracket::Floor),
            "lceil" => Kind::Open(Bracket::Ceiling),
            "rceil" => Kind::Close(Bracket::Ceiling),
            "mathit" if let Some(text) = self.text[start..self.end].strip_prefix(LITERAL) => {
                let (_, len) = from_literal(text)
                    .ok_or_else(|| self.fault("this name is never closed", start))?;
                self.at = start + LITERAL.len() + len;
                Kind::Escaped(&text[..len])
            }
            "mathit" => Kind::Italic(
                self.braced_word()
                    .ok_or_else(|| self.fault(r"`\mathit` holds one name, in braces", start))?,
            ),
            _ if is_in(UPRIGHT, word) => match self.braced_word() {
                Some(name) if word == "operatorname" || is_only_a_function(name) => {
                    Kind::Function(name)
                }
                Some(name @ ("e" | "i")) => Kind::Upright(name),
                _ => {
                    return Err(self.fault(
                        "text and units are no part of an expression; leave them out",
                        start,
                    ));
                }
            },
            _ if greek(word).is_some() || is_in(OTHER_LETTERS, word) => Kind::Letter(word),
            "lg" => {
                return Err(
                    self.fault(r"`\lg` has two readings: write `\log_{10}` or `\log_2`", start)
                );
            }
            _ if is_known(word) && word != "mod" && word != "root" => Kind::Function(word),
            _ => return Err(self.fault(refusal(word), start)),
        })
    }

    /// Reads `{name}`.
    fn braced_word(&mut self) -> Option<&'a str> {
        let inner = self.rest().trim_start().strip_prefix('{')?.trim_start();
        let (word, after) =
            inner.split_at(inner.bytes().take_while(u8::is_ascii_alphanumeric).count());
        let after = after.trim_start().strip_prefix('}').filter(|_| !word.is_empty())?;
        self.at = self.end - after.len();
        Some(word)
    }

    #[cold]
    fn fault(&self, message: impl Into<String>, start: usize) -> Error {
        Error::syntax(message).at(self.text, start..self.at)
    }
}

/// Why a command is not read.
fn refusal(word: &str) -> String {
    let cause = match word {
        "pm" | "mp" => "stands for two values; choose one sign",
        "le" | "leq" | "ge" | "geq" | "ne" | "neq" | "lt" | "gt" | "approx" | "equiv" | "sim" => {
            "makes a comparison, and an expression is expected"
        }
        "in" | "cup" | "cap" | "emptyset" | "varnothing" | "mathbb" | "setminus" => {
            "is for sets, and an expression is expected"
        }
        "infty" => "is no number",
        "$" => "is a unit; leave it out",
        "dots" | "ldots" | "cdots" => "leaves terms or digits out; write them all",
        "(" | ")" | "[" | "]" => "may only stand in a pair around the whole expression",
        "begin" | "\\" => "lays out several lines or a matrix, and one expression is expected",
        _ => "is an unknown command",
    };
    format!(r"`\{}` {cause}", word.get(..40).unwrap_or(word))
}
