//! Keeps the docs true. In a `console` block each line that starts with `$` is run, and what
//! follows it is replaced by its output. A picture that it writes goes to `docs/pictures`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::{root, shell};

/// Rewrites whatever is stale.
pub fn update() -> Result<()> {
    for (path, text) in stale()? {
        fs::write(&path, text)?;
        println!("wrote {}", path.strip_prefix(root())?.display());
    }
    Ok(())
}

/// Fails if anything is stale.
pub fn check() -> Result<()> {
    let names: Vec<_> = stale()?.into_iter().map(|(path, _)| path).collect();
    ensure!(names.is_empty(), "stale: {names:?}; run `cargo xtask docs`");
    Ok(())
}

/// Puts a measured table between its two markers.
pub fn put_table(page: &str, task: &str, table: &str) -> Result<()> {
    let path = root().join("docs").join(page);
    let text = fs::read_to_string(&path)?;
    let (start, end) =
        (format!("<!-- Made by `cargo xtask {task} --write`. -->\n"), "<!-- End. -->");
    let (before, rest) =
        text.split_once(&start).with_context(|| format!("{page} lacks {start}"))?;
    let (_, after) = rest.split_once(end).with_context(|| format!("{page} lacks {end}"))?;
    Ok(fs::write(path, format!("{before}{start}\n{}\n\n{end}{after}", table.trim_end()))?)
}

/// Every Markdown page of the project.
pub fn pages() -> Result<Vec<PathBuf>> {
    let mut pages = vec![root().join("README.md")];
    for folder in ["docs", "docs/reference", "crates"] {
        for entry in fs::read_dir(root().join(folder))? {
            let path = entry?.path();
            pages.push(if folder == "crates" { path.join("README.md") } else { path });
        }
    }
    pages.retain(|path| path.extension().is_some_and(|end| end == "md"));
    pages.sort();
    Ok(pages)
}

/// Each file that differs from what the product gives now, with its right text.
fn stale() -> Result<Vec<(PathBuf, String)>> {
    let mut files = Vec::new();
    for page in pages()? {
        let text = refresh(&page, &mut files).with_context(|| page.display().to_string())?;
        files.push((page, text));
    }
    for lab in &rng_web::labs::LABS {
        let picture = lab.draw(&serde_json::Value::Null)?.figures[0].to_svg();
        files.push((root().join(format!("docs/pictures/lab-{}.svg", lab.name)), picture));
    }
    files.retain(|(path, text)| fs::read_to_string(path).ok().as_ref() != Some(text));
    Ok(files)
}

fn refresh(page: &Path, pictures: &mut Vec<(PathBuf, String)>) -> Result<String> {
    let (mut text, mut in_console) = (String::new(), false);
    for line in fs::read_to_string(page)?.lines() {
        let command = line.strip_prefix("$ ").filter(|_| in_console);
        if !in_console || command.is_some() || line == "```" {
            text.extend([line, "\n"]);
        }
        in_console = line == "```console" || (in_console && line != "```");
        let Some(command) = command else { continue };
        let ran = shell::run(command)?;
        let expects_refusal = command.ends_with("# refused");
        ensure!(
            (ran.status == 2) == expects_refusal,
            "`{command}` gave status {}: {}",
            ran.status,
            ran.transcript()
        );
        text += &ran.transcript();
        if let Some(name) = command.split(' ').find(|word| word.ends_with(".svg")) {
            pictures.push((root().join("docs/pictures").join(name), fs::read_to_string(name)?));
        }
    }
    Ok(text)
}
