//! Names: which need quotes, how they sort, and which functions have a known meaning.

use std::cmp::Ordering;
use std::fmt::{self, Write};

use super::parse::pasted;

/// Any text between two of these is a name. Inside, the character is doubled.
pub const QUOTE: char = '`';

/// Functions with a standard meaning, whose inverses start with `a`, `ar` or `arc`.
const INVERTIBLE: &str = "sin cos tan cot sec csc sinh cosh tanh coth sech csch cosec";

/// Other functions with a standard meaning, besides `log` with any base.
const OTHERS: &str = "ln sqrt cbrt abs fabs exp exp2 exp10 expm1 log1p nthroot hypot fma sgn signum \
    copysign ceil rint fmod fmin fmax fdim conj atan2 arctan2 sinc erf erfc erfi lgamma tgamma \
    loggamma digamma polygamma polylog factorial binomial lambertw heaviside besselj bessely \
    besseli besselk ellipticf elliptice ellipticpi";

/// Functions with a standard meaning whose names people also give to variables.
const AMBIGUOUS: &str = "gamma beta zeta re im arg min max sign floor ceiling round trunc frac mod \
    rem remainder lg pow power root conjugate gcd lcm";

fn lists(list: &str, name: &str) -> bool {
    list.split(' ').any(|known| known.eq_ignore_ascii_case(name))
}

/// Whether this names a function and hardly ever a variable, so that `sin x` is a mistake.
pub fn is_only_a_function(name: &str) -> bool {
    let after = |prefix: &str| {
        let (head, rest) = name.split_at_checked(prefix.len())?;
        head.eq_ignore_ascii_case(prefix).then_some(rest)
    };
    let is_base = |base: &str| base.chars().all(|c| c == '_' || c.is_numeric());
    lists(OTHERS, name)
        || after("log").is_some_and(is_base)
        || ["", "a", "ar", "arc"].into_iter().filter_map(after).any(|rest| lists(INVERTIBLE, rest))
}

/// Whether this names a function that never has a second argument.
pub fn takes_one_argument(name: &str) -> bool {
    lists(INVERTIBLE, name) || lists("asin acos arcsin arccos ln exp sqrt cbrt abs", name)
}

/// Whether calls of this name may obey identities that the ring axioms do not give.
pub fn is_known_function(name: &str) -> bool {
    is_only_a_function(name) || lists(AMBIGUOUS, name)
}

#[inline]
pub fn starts_name(c: char) -> bool {
    // Raised letters are alphabetic, but `xⁿ` is no name.
    let raised = matches!(c, 'ª' | 'º' | 'ⁱ' | 'ⁿ' | '\u{2b0}'..='\u{2ff}' | '\u{1d2c}'..='\u{1d61}' | '\u{1d9b}'..='\u{1dbf}');
    let is_full_width = matches!(c, '\u{ff01}'..='\u{ff5e}');
    c == '_' || c.is_alphabetic() && !raised && !is_full_width
}

#[inline]
pub fn continues_name(c: char) -> bool {
    c.is_ascii_digit() || starts_name(c) || matches!(c, '₀'..='₉' | '\u{300}'..='\u{36f}')
}

/// Whether the infix parser reads this text as one name.
pub fn is_plain(name: &str) -> bool {
    name.starts_with(starts_name)
        && name.chars().all(continues_name)
        && pasted::spelled(name) == name
}

/// Whether it reads this text before a bracket as the name of a function.
pub fn is_plain_function(name: &str) -> bool {
    is_plain(name) && !pasted::CONSTRUCTORS.contains(&name)
}

pub fn write(name: &str, quoted: bool, out: &mut impl Write) -> fmt::Result {
    if quoted {
        write!(out, "{QUOTE}{}{QUOTE}", name.replace(QUOTE, "``"))
    } else {
        out.write_str(name)
    }
}

/// The name that `text` starts with in quotes, and its length there; `None` if it is not closed.
pub fn unquote(text: &str) -> Option<(String, usize)> {
    let mut end = 1;
    loop {
        end += text[end..].find(QUOTE)? + 1;
        if !text[end..].starts_with(QUOTE) {
            return Some((text[1..end - 1].replace("``", "`"), end));
        }
        end += 1;
    }
}

/// Compares runs of digits as numbers and the rest by code point, so `x2` comes before `x10`.
pub fn natural_order(a: &str, b: &str) -> Ordering {
    fn pieces(name: &str) -> impl Iterator<Item = (u8, usize, &[u8])> {
        name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()).map(|piece| {
            let digits = &piece[piece.iter().take_while(|&&byte| byte == b'0').count()..];
            (if piece[0].is_ascii_digit() { b'0' } else { piece[0] }, digits.len(), digits)
        })
    }
    pieces(a).cmp(pieces(b)).then_with(|| a.cmp(b))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_sort_as_numbers() {
        let sorted = ["A", "a", "x", "x0", "x02", "x2", "x2a", "x10", "x_1", "xa", "α"];
        for (i, a) in sorted.iter().enumerate() {
            for (j, b) in sorted.iter().enumerate() {
                assert_eq!(natural_order(a, b), i.cmp(&j), "{a} {b}");
            }
        }
    }

    #[test]
    fn known_functions_are_known_in_any_spelling() {
        for name in
            ["sin", "Sin", "asin", "ArcTan", "arsinh", "exp", "fabs", "Gamma", "erf", "log_2"]
        {
            assert!(is_known_function(name), "{name}");
        }
        for name in ["f", "a", "", "αβ", "sine"] {
            assert!(!is_known_function(name), "{name}");
        }
    }
}
