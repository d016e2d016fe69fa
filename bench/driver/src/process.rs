//! Running other programs.

use std::process::{Command, Output};
use std::str::FromStr;

use anyhow::{Context, Result, ensure};

/// Everything that the command wrote, if it succeeded.
pub fn output(command: &mut Command) -> Result<Output> {
    let output = command.output();
    let output = output.with_context(|| format!("cannot start {command:?}; is it installed?"))?;
    let errors = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} failed:\n{errors}");
    Ok(output)
}

pub fn stdout(command: &mut Command) -> Result<String> {
    let text = String::from_utf8(output(command)?.stdout)?;
    Ok(text.trim().to_owned())
}

/// Runs a build step, and lets it show its progress.
pub fn build(command: &mut Command) -> Result<()> {
    let status = command.stdout(std::io::stderr()).status();
    let status = status.with_context(|| format!("cannot start {command:?}; is it installed?"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

/// The first word after `label`, as a number.
pub fn number_after<T: FromStr>(text: &str, label: &str) -> Result<T> {
    text.split_once(label)
        .and_then(|(_, rest)| rest.split_whitespace().next())
        .and_then(|word| word.replace(',', "").parse().ok())
        .with_context(|| format!("no number after {label:?} in:\n{text}"))
}
