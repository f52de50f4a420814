//! The one place that reads files and standard input, and decodes them.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs_io::DecodeReaderBytesBuilder;
use ringfold::Rules;

use crate::failure::Failure;
use crate::request::{Request, RuleFile};

/// A text, read a line at a time. A byte-order mark selects UTF-8 or UTF-16. Without one, a line
/// that is not UTF-8 is Windows-1252.
pub struct Lines {
    name: String,
    reader: Box<dyn BufRead + Send>,
}

impl Lines {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self, Failure> {
        let (name, source): (_, Box<dyn Read + Send>) = if path == Path::new("-") {
            ("standard input".into(), Box::new(io::stdin()))
        } else {
            let name = path.display().to_string();
            let file = File::open(path).map_err(|error| Failure::io(&name, &error))?;
            (name, Box::new(file))
        };
        let decoded =
            DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(source);
        Ok(Self { name, reader: Box::new(BufReader::with_capacity(1 << 16, decoded)) })
    }

    /// The next line, with its ending.
    pub fn next(&mut self) -> Result<Option<String>, Failure> {
        let mut bytes = Vec::new();
        self.reader
            .read_until(b'\n', &mut bytes)
            .map_err(|error| Failure::io(&self.name, &error))?;
        let legacy = |bytes: &[u8]| {
            encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned()
        };
        let line = String::from_utf8(bytes).unwrap_or_else(|error| legacy(error.as_bytes()));
        Ok((!line.is_empty()).then_some(line))
    }

    fn rest(mut self) -> Result<String, Failure> {
        let text: String =
            std::iter::from_fn(|| self.next().transpose()).collect::<Result<_, _>>()?;
        if text.contains('\0') {
            let cause = "has zero bytes: it is not text, or is UTF-16 with no byte-order mark";
            return Err(Failure::new("io", format!("{} {cause}", self.name)));
        }
        Ok(text)
    }
}

/// Reads what a command line names: `@path` and `-` among the arguments, and rule files.
pub fn resolve(request: &mut Request) -> Result<(), Failure> {
    if request.args.iter().filter(|arg| *arg == "-").count() > 1 {
        return Err(Failure::usage("only one argument can come from standard input"));
    }
    for arg in &mut request.args {
        let path = if arg == "-" { Some("-") } else { arg.strip_prefix('@') };
        let lines = path.map(|path| Lines::open(Path::new(path))).transpose()?;
        request.origins.push(lines.as_ref().map(|lines| lines.name.clone()));
        if let Some(lines) = lines {
            *arg = lines.rest()?;
        }
    }
    if let Some(names) = &mut request.rules {
        names.retain(|name| !name.is_empty());
        // A bare word that names no file is left to fail as the name of a pack.
        let is_file = |name: &mut String| {
            Rules::pack(name).is_err()
                && (name.contains(['/', '\\', '.']) || Path::new(name).exists())
        };
        for path in names.extract_if(.., is_file) {
            request
                .rule_files
                .push(RuleFile { text: Lines::open(Path::new(&path))?.rest()?, path });
        }
    }
    Ok(())
}
