//! `cargo nestguard`: writes the first draft of a policy.

mod error;
mod names;
mod output;
mod policy;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};

use error::Error;
use names::{PolicyName, TypePath};

// Cargo passes the subcommand's own name as the first argument.
#[derive(Parser)]
#[command(name = "cargo", bin_name = "cargo")]
enum Cargo {
    /// Generates code for nestguard
    #[command(subcommand, version, display_name = "cargo-nestguard")]
    Nestguard(Command),
}

#[derive(Subcommand)]
enum Command {
    /// Writes a policy that refuses everything. Never overwrites a file
    #[command(name = "make:policy")]
    MakePolicy(MakePolicy),
}

#[derive(Args)]
struct MakePolicy {
    /// The policy's type, such as `PostPolicy`
    name: PolicyName,

    /// The type that it guards: `Post` (at the crate's root) or a path, `crate::models::Post`
    #[arg(short, long, value_name = "TYPE")]
    model: Option<TypePath>,

    /// Your user type, written like the model
    #[arg(
        short,
        long,
        value_name = "TYPE",
        default_value = "User",
        requires = "model"
    )]
    user: TypePath,

    /// Where the file goes [default: src/policies in the current package]
    #[arg(short, long)]
    dir: Option<PathBuf>,
}

impl MakePolicy {
    fn run(self) -> Result<(), Error> {
        let source = match &self.model {
            Some(model) => policy::for_model(&self.name, model, &self.user)?,
            None => policy::empty(&self.name),
        };
        let dir = self.dir.map_or_else(output::default_dir, Ok)?;
        let module = self.name.module();
        let file = output::create(&dir, &format!("{module}.rs"), &source)?;
        println!("Created {}", file.display());
        println!("Add `pub mod {module};` to its parent module.");
        Ok(())
    }
}

fn main() -> ExitCode {
    let Cargo::Nestguard(Command::MakePolicy(command)) = Cargo::parse();
    match command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
