//! The commands in the manual and in the help, run as printed.

use std::path::Path;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The exit status, standard output and standard error of `cat FILE`, or of a pipe of `ringfold`s.
fn shell(line: &str) -> (i32, String, String) {
    if let Some(path) = line.strip_prefix("cat ") {
        return (0, std::fs::read_to_string(Path::new(ROOT).join(path)).unwrap(), String::new());
    }
    line.split(" | ").fold((0, String::new(), String::new()), |(_, input, notes), command| {
        let words = shlex::split(command.strip_prefix("ringfold").unwrap()).unwrap();
        let mut binary = assert_cmd::Command::new(env!("CARGO_BIN_EXE_ringfold"));
        let output = binary.current_dir(ROOT).args(words).write_stdin(input).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (output.status.code().unwrap(), text(output.stdout), notes + &text(output.stderr))
    })
}

fn blocks<'a>(page: &'a str, language: &str) -> Vec<&'a str> {
    let fence = format!("```{language}");
    page.split(&fence).skip(1).map(|rest| rest.split("\n```").next().unwrap()).collect()
}

#[test]
fn the_manual_runs_as_printed() {
    let pages = std::fs::read_dir(Path::new(ROOT).join("docs")).unwrap();
    let pages = pages.map(|entry| entry.unwrap().path()).chain([Path::new(ROOT).join("README.md")]);
    let mut count = 0;
    for page in pages.filter(|page| page.extension().unwrap() == "md") {
        let text =
            std::fs::read_to_string(&page).unwrap().replace("cargo run --release --", "ringfold");
        for example in blocks(&text, "console").iter().flat_map(|block| block.split("\n$ ").skip(1))
        {
            let (command, expected) = example.split_once('\n').unwrap();
            let (_, out, notes) = shell(command);
            assert_eq!((out + &notes).trim_end(), expected, "{}: {command}", page.display());
            count += 1;
        }
    }
    assert!(count > 30);
}

#[test]
fn the_session_at_the_prompt_runs_as_printed() {
    let session = blocks(include_str!("../../docs/command.md"), "prompt")[0].trim_start();
    let (typed, shown): (Vec<_>, Vec<_>) = session.lines().partition(|line| line.starts_with("> "));
    let typed: String = typed.iter().flat_map(|line| [&line[2..], "\n"]).collect();
    let mut binary = assert_cmd::Command::new(env!("CARGO_BIN_EXE_ringfold"));
    binary.arg("prompt").write_stdin(typed).assert().stdout(shown.join("\n") + "\n").stderr("");
}

#[test]
fn each_op_has_an_example_that_runs() {
    let help = shell("ringfold --help").1;
    let ops = help.split("Possible values:").nth(1).unwrap().split("\n\n").next().unwrap();
    assert!(ops.lines().count() > 20);
    for line in ops.trim().lines() {
        let example = &line[line.find("ringfold ").unwrap()..];
        let example = example
            .replace("my.rules", "rules/trig.rules")
            .replace("proof.json", "tests/stored/proof.json");
        assert_eq!(shell(&example).0, 0, "{example}");
    }
}
