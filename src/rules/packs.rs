//! The built-in rule files. Each is parsed when a job first needs it, and checked by the tests.

use std::sync::{Arc, OnceLock};

use super::{Kind, Rule, parse};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::normal::Values;

pub struct Pack {
    pub name: &'static str,
    /// What each of its rules is.
    pub kind: Kind,
    /// What its text declares the variables to be. Only packs for complex ones are on by default.
    pub variables: Values,
    text: &'static str,
    rules: OnceLock<Result<Vec<Arc<Rule>>>>,
}

macro_rules! pack {
    ($name:literal, $kind:ident, $variables:ident) => {
        Pack {
            name: $name,
            kind: Kind::$kind,
            variables: Values::$variables,
            text: include_str!(concat!("../../rules/", $name, ".rules")),
            rules: OnceLock::new(),
        }
    };
}

pub static PACKS: [Pack; 7] = [
    pack!("ring", Identity, Complex),
    pack!("field", Identity, Complex),
    pack!("powers", Axiom, Complex),
    pack!("exp-log", Axiom, Complex),
    pack!("trig", Axiom, Complex),
    pack!("real", Axiom, Real),
    pack!("positive", Axiom, Positive),
];

impl Pack {
    pub fn named(name: &str) -> Result<&'static Self> {
        PACKS.iter().find(|pack| pack.name == name).ok_or_else(|| {
            let names = PACKS.each_ref().map(|pack| pack.name).join(", ");
            Error::usage(format!("there is no rule pack `{name}`; the packs are {names}"))
        })
    }

    pub fn rules(&self) -> Result<&[Arc<Rule>]> {
        let read = || {
            let lines = parse::file(self.text, &Budget::default()).whole()?.lines;
            Ok(lines.iter().flat_map(|line| line.rules(self.kind, true)).collect())
        };
        self.rules.get_or_init(read).as_deref().map_err(Error::clone)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::normal::Setting;
    use crate::rules::{RuleVerdict, check_text};

    #[test]
    fn every_pack_is_what_it_claims_to_be() {
        for pack in &PACKS {
            let budget = Budget::default();
            assert_eq!(parse::file(pack.text, &budget).variables, pack.variables);
            for rule in check_text(pack.text, &Setting::default(), &budget).0 {
                let holds = match pack.kind {
                    Kind::Axiom => rule.verdict == RuleVerdict::Axiom && rule.points_checked > 0,
                    _ => !matches!(
                        rule.verdict,
                        RuleVerdict::Axiom | RuleVerdict::False | RuleVerdict::Error
                    ),
                };
                assert!(holds, "{}: {rule:?}", pack.name);
            }
        }
    }
}
