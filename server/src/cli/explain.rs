//! `explain`: all that is known of one property, or what a finding means.

use ltl_analysis::Code;

use super::arguments::Explain;
use super::output::Output;
use super::subject;

const MORE: &str =
    "\n`--full` adds why it is in no lower class, its levels, and how to prove it.\n";

pub(super) fn run(arguments: &Explain, output: &mut Output) -> Result<(), String> {
    let markdown = match Code::from_name(&arguments.subject) {
        Some(code) => format!(
            "## {} ({})\n{}\n\n{}\n",
            code.name(),
            code.severity().name(),
            code.summary(),
            code.explanation()
        ),
        None if looks_like_code(&arguments.subject) => {
            let names: Vec<&str> = Code::ALL.iter().map(|code| code.name()).collect();
            return Err(format!(
                "there is no finding `{}`: the codes are {}",
                arguments.subject,
                names.join(", ")
            ));
        }
        None => {
            subject::ask(&arguments.subject, &arguments.common, output, |property, context| {
                let text = match arguments.full {
                    true => property.explain_in_full(context),
                    false => property.explain(context).map(|text| text + MORE),
                };
                text.map_err(|failure| failure.message)
            })?
        }
    };
    output.print(&for_terminal(&markdown, Output::has_colour(false)));
    Ok(())
}

/// Words joined by hyphens, which no formula is.
fn looks_like_code(text: &str) -> bool {
    text.contains('-') && text.chars().all(|c| c.is_ascii_lowercase() || c == '-')
}

/// Headings and `**strong**` words become bold or plain, and code blocks are indented.
fn for_terminal(markdown: &str, has_colour: bool) -> String {
    let (bold, plain) = if has_colour { ("\x1b[1m", "\x1b[0m") } else { ("", "") };
    let (mut text, mut in_block) = (String::new(), false);
    for line in markdown.lines() {
        let line = line.replace(char::is_control, " ");
        if line.starts_with("```") {
            in_block = !in_block;
        } else if in_block {
            text += &format!("    {line}\n");
        } else if let Some(title) = line.strip_prefix("## ") {
            text += &format!("{bold}{title}{plain}\n");
        } else {
            // Users' text is in backticks, and nothing strong comes after it on a line.
            let (words, rest) = line.split_at(line.find('`').unwrap_or(line.len()));
            for (index, part) in words.split("**").enumerate() {
                text +=
                    &if index % 2 == 1 { format!("{bold}{part}{plain}") } else { part.to_owned() };
            }
            text += &format!("{rest}\n");
        }
    }
    text
}
