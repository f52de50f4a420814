//! What text from other programs holds: other shapes of the same letters, and notation that is not ours.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// The micro sign, and the ligatures of a PDF.
const TWINS: [(char, &str); 6] =
    [('\u{b5}', "μ"), ('ﬀ', "ff"), ('ﬁ', "fi"), ('ﬂ', "fl"), ('ﬃ', "ffi"), ('ﬄ', "ffl")];

/// The constructors of Python's and SymPy's numbers, which would pass for unknown functions.
pub const CONSTRUCTORS: [&str; 5] = ["Rational", "Fraction", "Integer", "Float", "Decimal"];

/// The plain letter for an italic one, as an equation editor writes it.
pub fn upright(c: char) -> Option<char> {
    let from = |first: char, plain: char| char::from_u32(c as u32 - first as u32 + plain as u32);
    match c {
        'ℎ' => Some('h'),
        '𝐴'..='𝑍' => from('𝐴', 'A'),
        '𝑎'..='𝑧' => from('𝑎', 'a'),
        '𝛢'..='𝛲' | '𝛴'..='𝛺' => from('𝛢', 'Α'),
        '𝛼'..='𝜔' => from('𝛼', 'α'),
        _ => None,
    }
}

/// The name that this text stands for outside quotes.
#[inline]
pub fn spelled(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut name = String::new();
    for c in text.chars() {
        match TWINS.iter().find(|twin| twin.0 == c) {
            Some(twin) => name += twin.1,
            None => name.push(upright(c).unwrap_or(c)),
        }
    }
    name.nfc().collect::<String>().into()
}

const LATEX_ADVICE: &str = "; read LaTeX with `--input latex`, or `Expr::from_latex`";

/// The message for a character that starts no token, at this place in `text`.
pub fn unexpected(c: char, text: &str, at: usize) -> String {
    let (rest, is_script) = (&text[at..], text[..at].ends_with(['^', '_']));
    let advice = match c {
        '=' | '≡' | '≈' => {
            "; an expression is expected, not an equation (`equal` compares two)"
        }
        '<' | '>' | '≤' | '≥' | '≠' => "; an expression is expected, not a comparison",
        '!' => "; an expression is expected, not a comparison",
        '{' if is_script || rest.contains('\\') => LATEX_ADVICE,
        '[' | ']' | '{' | '}' | '〖' | '〗' => {
            "; group and call with round brackets, as in sin(x)"
        }
        '.' if rest[1..].starts_with(char::is_alphabetic) => {
            "; leave out a module's name: write sin(x) for math.sin(x)"
        }
        '.' => "; a number has one decimal point, and an expression no full stop",
        '%' => {
            "; for remainders use the op `divide` or the domain Z/m, and for per cent write /100"
        }
        '?' => "; pattern variables belong in rules",
        '∛' => "; write cbrt(x)",
        '\\' | '$' => LATEX_ADVICE,
        ':' => "; divide with `/`",
        ';' => "; one expression is expected, and a function's arguments are separated by commas",
        '#' => "; only rule files have comments",
        '"' | '\'' | '‘' | '’' | '“' | '”' | '′' => {
            "; leave out quotation marks, and put a name with a prime in backticks"
        }
        '—' => "; this dash is no minus sign, so write `-`",
        '±' | '∓' => "; choose one sign",
        '¼'..='¾' | '⅐'..='⅞' => "; write a fraction with `/`, as in (1/2)",

        '\u{ff01}'..='\u{ff5e}' => "; this is a full-width form, so type the plain one",
        '\u{fffd}' => "; the text was damaged by a change of encoding",
        _ => "",
    };
    let shown =
        if matches!(c, '"' | '\'' | '\\') { c.to_string() } else { c.escape_debug().to_string() };
    format!("unexpected character `{shown}` (U+{:04X}){advice}", c as u32)
}
