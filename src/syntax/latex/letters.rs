//! Names as LaTeX writes them. A name never becomes a command of its own choosing.

/// The letters that LaTeX has commands for, and in the same order their names.
const GREEK_LETTERS: &str = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";
const GREEK_NAMES: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    pi rho sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi \
    Omega";

/// The name of a Greek letter, given as that name or as the letter.
pub fn greek(text: &str) -> Option<&'static str> {
    let mut greek = GREEK_NAMES.split(' ').zip(GREEK_LETTERS.chars());
    greek.find(|&(name, letter)| text == name || text.chars().eq([letter])).map(|pair| pair.0)
}

/// Whether a bracket after this variable may hold its argument, as in `f(x)`.
pub fn may_be_called(name: &str) -> bool {
    matches!(
        name.split('_').next().map(|stem| stem.trim_end_matches(char::is_numeric)),
        Some("f" | "g" | "h")
    )
}

/// The function that a bracket after this variable calls.
pub fn called(name: &str) -> Option<&'static str> {
    match greek(name)? {
        "Gamma" => Some("gamma"),
        "zeta" => Some("zeta"),
        _ => None,
    }
}

/// A word or a Greek letter, with what follows it as a subscript.
pub fn symbol(name: &str) -> Option<String> {
    let lowered = |c| ('₀'..='₉').zip('0'..='9').find(|pair| pair.0 == c).map_or(c, |pair| pair.1);
    let name: String = name.chars().map(lowered).collect();
    let digits = name.trim_end_matches(|c: char| c.is_ascii_digit()).len();
    match name.split_once('_').unwrap_or(name.split_at(digits)) {
        // Bare, these two would be read as numbers.
        ("e" | "i", "") if name.len() == 1 => Some(format!(r"\mathit{{{name}}}")),
        (_, "") => word(&name),
        (base, index) if index.bytes().all(|b| b.is_ascii_digit()) => {
            Some(format!("{}_{{{index}}}", word(base)?))
        }
        (base, index) => Some(format!("{}_{{{}}}", word(base)?, word(index)?)),
    }
}

fn word(text: &str) -> Option<String> {
    if let Some(name) = greek(text) {
        return Some(format!(r"\{name}"));
    }
    let is_word = text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.bytes().all(|b| b.is_ascii_alphanumeric());
    is_word.then(|| if text.len() == 1 { text.into() } else { format!(r"\mathit{{{text}}}") })
}

/// What opens any other name. A bare `\text` would be read as a unit.
pub const LITERAL: &str = r"\mathit{\text{";

const ESCAPES: [(char, &str); 3] =
    [('\\', r"\textbackslash{}"), ('^', r"\textasciicircum{}"), ('~', r"\textasciitilde{}")];
const SPECIAL: &str = "{}$&#_%";

pub fn literal(name: &str) -> String {
    let mut text = String::from(LITERAL);
    for c in name.chars() {
        match c {
            _ if let Some((_, escape)) = ESCAPES.iter().find(|escape| escape.0 == c) => {
                text += escape
            }
            _ if SPECIAL.contains(c) => text.extend(['\\', c]),
            _ if c.is_control() => text.push(' '),
            _ => match word(c.encode_utf8(&mut [0; 4])).filter(|_| !c.is_ascii()) {
                Some(greek) => text += &format!("${greek}$"),
                None => text.push(c),
            },
        }
    }
    text + "}}"
}

/// The name that [`literal`] wrote at the start of `text`, after its opening, and its length there.
pub fn from_literal(text: &str) -> Option<(String, usize)> {
    let (mut name, mut rest) = (String::new(), text);
    while !rest.starts_with("}}") {
        let c = rest.chars().next()?;
        let (c, len) = match (c, ESCAPES.iter().find(|escape| rest.starts_with(escape.1))) {
            (_, Some((c, escape))) => (*c, escape.len()),
            ('\\', _) => (rest[1..].chars().next().filter(|c| SPECIAL.contains(*c))?, 2),
            ('$', _) => {
                let (word, _) = rest.strip_prefix("$\\")?.split_once('$')?;
                let place = GREEK_NAMES.split(' ').position(|name| name == word)?;
                (GREEK_LETTERS.chars().nth(place)?, word.len() + 3)
            }
            _ => (c, c.len_utf8()),
        };
        name.push(c);
        rest = &rest[len..];
    }
    Some((name, text.len() - rest.len() + 2))
}
