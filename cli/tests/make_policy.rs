//! `cargo nestguard make:policy`, run as cargo runs it.
#![allow(clippy::unwrap_used, reason = "helpers of tests may panic")]

// Checked-in output. Compiling it here and comparing it with fresh output needs no nested cargo.
#[path = "generated/post_policy.rs"]
pub mod post_policy;
#[path = "generated/report_policy.rs"]
pub mod report_policy;

use std::fs;
use std::path::Path;
use std::process::Command;

use nestguard::prelude::*;
use tempfile::TempDir;

/// The default user type.
#[derive(Principal)]
pub struct User {}

/// The model of the checked-in policy.
pub struct Post;

fn package() -> TempDir {
    let dir = TempDir::new().unwrap();
    fs::write(dir.path().join("Cargo.toml"), "").unwrap();
    fs::create_dir(dir.path().join("src")).unwrap();
    dir
}

/// Standard output on success, standard error on failure.
fn make(dir: impl AsRef<Path>, arguments: &[&str]) -> Result<String, String> {
    let output = Command::new(env!("CARGO_BIN_EXE_cargo-nestguard"))
        .args(["nestguard", "make:policy"])
        .args(arguments)
        .current_dir(dir)
        .output()
        .unwrap();
    if output.status.success() {
        Ok(String::from_utf8(output.stdout).unwrap())
    } else {
        Err(String::from_utf8(output.stderr).unwrap())
    }
}

fn read(package: &TempDir, file: &str) -> String {
    fs::read_to_string(package.path().join(file)).unwrap()
}

fn has_no_source(package: &TempDir) -> bool {
    let mut entries = fs::read_dir(package.path().join("src")).unwrap();
    entries.next().is_none()
}

#[test]
fn with_a_model_it_writes_the_policy_compiled_here() {
    let package = package();
    let said = make(&package, &["PostPolicy", "--model", "Post"]).unwrap();
    assert_eq!(
        read(&package, "src/policies/post_policy.rs"),
        include_str!("generated/post_policy.rs")
    );
    assert!(said.contains("pub mod post_policy;"), "{said}");
}

#[test]
fn without_a_model_it_writes_the_empty_policy_compiled_here() {
    let package = package();
    make(&package, &["ReportPolicy"]).unwrap();
    assert_eq!(
        read(&package, "src/policies/report_policy.rs"),
        include_str!("generated/report_policy.rs")
    );
}

#[tokio::test]
async fn every_generated_method_refuses() {
    let guards = Guards::builder().build().unwrap();
    let gate = guards.gate().for_user(User {});
    for method in [
        "view_any",
        "view",
        "create",
        "update",
        "delete",
        "restore",
        "force_delete",
    ] {
        let explanation = gate.explain(method, &Post).await;
        assert_eq!(
            explanation.reason(),
            format!("PostPolicy::{method} said no")
        );
        assert!(gate.denies(method, &Post).await.unwrap());
    }
}

#[test]
fn it_never_overwrites_a_file() {
    let package = package();
    fs::write(package.path().join("src/post_policy.rs"), "// mine").unwrap();
    let error = make(&package, &["PostPolicy", "--model", "Post", "--dir", "src"]).unwrap_err();
    assert!(error.contains("already exists"), "{error}");
    assert_eq!(read(&package, "src/post_policy.rs"), "// mine");
}

#[test]
fn it_finds_the_package_from_a_directory_inside_it() {
    let package = package();
    make(package.path().join("src"), &["HTTPLogPolicy"]).unwrap();
    assert!(read(&package, "src/policies/http_log_policy.rs").contains("struct HTTPLogPolicy;"));
}

#[test]
fn at_the_root_of_a_workspace_it_asks_for_a_directory() {
    let workspace = package();
    fs::remove_dir(workspace.path().join("src")).unwrap();
    let error = make(&workspace, &["PostPolicy"]).unwrap_err();
    assert!(error.contains("--dir"), "{error}");
    assert!(!workspace.path().join("src").exists());
}

#[test]
fn types_may_be_paths() {
    let package = package();
    let arguments = [
        "BlogPolicy",
        "-m",
        "blog::BlogPost",
        "-u",
        "crate::auth::Account",
    ];
    make(&package, &arguments).unwrap();
    let source = read(&package, "src/policies/blog_policy.rs");
    assert!(
        source.contains("use blog::BlogPost;\n") && source.contains("use crate::auth::Account;\n")
    );
    assert!(source.contains("fn view(&self, _user: &Account, _blog_post: &BlogPost)"));
}

#[test]
fn a_policy_for_users_repeats_no_import_and_no_parameter() {
    let package = package();
    make(&package, &["UserPolicy", "--model", "User"]).unwrap();
    let source = read(&package, "src/policies/user_policy.rs");
    assert_eq!(source.matches("use crate::User;").count(), 1);
    assert!(source.contains("fn view(&self, _user: &User, _record: &User)"));
}

#[test]
fn names_that_would_not_compile_write_nothing() {
    let cases: [(&[&str], &str); 10] = [
        (&["../Escape"], "UpperCamelCase"),
        (&["post_policy"], "UpperCamelCase"),
        (&[""], "UpperCamelCase"),
        (&["Mod"], "try ModPolicy"),
        (&["Self"], "try SelfPolicy"),
        (&["P", "--model", "Post<T>"], "expected a type"),
        (&["P", "--model", "models::"], "expected a type"),
        (&["P", "--model", "Post // x"], "expected a type"),
        (&["Post", "--model", "Post"], "called `Post`"),
        (&["P", "--model", "billing::User"], "called `User`"),
    ];
    for (arguments, expected) in cases {
        let package = package();
        let error = make(&package, arguments).unwrap_err();
        assert!(error.contains(expected), "{arguments:?}: {error}");
        assert!(has_no_source(&package), "{arguments:?}");
    }
}
