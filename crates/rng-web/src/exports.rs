//! What the page's worker calls. Answers are JSON.

use std::path::Path;

use anyhow::Result;
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

use crate::{Folder, labs, shell};

/// A page would be slow to lay out more.
const MAX_SHOWN: usize = 200_000;

/// A folder, and the commands that run in it.
#[wasm_bindgen]
#[derive(Debug, Default)]
pub struct Session(Folder);

#[wasm_bindgen]
impl Session {
    /// An empty folder.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Puts a file in the folder.
    pub fn write(&self, name: &str, bytes: &[u8]) {
        self.0.write(Path::new(name), bytes);
    }

    /// A file's bytes, if there is one of that name.
    pub fn read(&self, name: &str) -> Option<Vec<u8>> {
        self.0.read(Path::new(name)).ok().map(|bytes| bytes.to_vec())
    }

    /// What the line shows, its status, and the names of the files that it wrote.
    pub fn run(&self, line: &str) -> String {
        let before = self.0.files();
        let (mut text, status) = match shell::run(line, Some(&self.0)) {
            Ok(ran) => (ran.transcript(), ran.status),
            Err(error) => (format!("error: {error:#}\n"), 2),
        };
        if text.len() > MAX_SHOWN {
            text.truncate(text.floor_char_boundary(MAX_SHOWN));
            text += "\n… The rest is left out. To download all of it, add -o values.txt.\n";
        }
        let is_new = |(name, bytes): &(_, std::sync::Arc<[u8]>)| {
            before.get(name).is_none_or(|old| !std::sync::Arc::ptr_eq(old, bytes))
        };
        let written = self.0.files().into_iter().filter(is_new);
        let written: Value = written.map(|(name, _)| name.display().to_string()).collect();
        json!({"text": text, "status": status, "written": written}).to_string()
    }
}

/// A lab's controls and presets.
#[wasm_bindgen]
pub fn describe(name: &str) -> Result<String, JsError> {
    answer(labs::find(name).map(labs::Lab::describe))
}

/// A lab's pictures and words, for a JSON object that holds each control's text.
#[wasm_bindgen]
pub fn draw(name: &str, values: &str) -> Result<String, JsError> {
    let draw = || {
        let drawn = labs::find(name)?.draw(&serde_json::from_str(values)?)?;
        let pictures: Value = drawn.figures.iter().map(|own| own.to_inline_svg()).collect();
        Ok(json!({"pictures": pictures, "text": drawn.text}))
    };
    answer(draw())
}

fn answer(result: Result<Value>) -> Result<String, JsError> {
    result.map(|value| value.to_string()).map_err(|error| JsError::new(&format!("{error:#}")))
}
