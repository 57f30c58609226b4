//! The source line of every instruction.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::error::Location;
use crate::frontend::llvm::{Context, DebugLocation, Value};
use crate::frontend::{models, names};
use crate::ir::{Site, SiteId};

pub struct Sites<'c> {
    context: &'c Context,
    working_folder: PathBuf,
    sites: IndexSet<Site, FxBuildHasher>,
    /// Within the current function.
    known: FxHashMap<DebugLocation<'c>, SiteId>,
    files: FxHashMap<(String, String), (Arc<str>, bool)>,
}

impl<'c> Sites<'c> {
    pub fn new(context: &'c Context) -> Self {
        Self {
            context,
            working_folder: std::env::current_dir().unwrap_or_default(),
            sites: IndexSet::default(),
            known: FxHashMap::default(),
            files: FxHashMap::default(),
        }
    }

    pub fn finish(self) -> Vec<Site> {
        self.sites.into_iter().collect()
    }

    /// An instruction with no line of its own gets that of the one before, or else the first there is.
    pub fn of_function(&mut self, function: Value<'c>, name: &str) -> Vec<SiteId> {
        self.known.clear();
        let name: Arc<str> = name.into();
        let line = |instruction: Value<'c>| instruction.debug_location().filter(|at| at.line() > 0);
        let lines = Vec::from_iter(function.instructions().into_iter().map(line));
        let mut current = match lines.iter().flatten().next() {
            Some(&first) => self.at(first, &name),
            None => self.intern(Site {
                is_user_code: !function.is_marked(models::MARK) && names::is_user_function(&name),
                function: name.clone(),
                location: None,
                inlined_at: None,
            }),
        };
        Vec::from_iter(lines.into_iter().map(|line| {
            current = line.map_or(current, |line| self.at(line, &name));
            current
        }))
    }

    fn at(&mut self, line: DebugLocation<'c>, function: &Arc<str>) -> SiteId {
        if let Some(&site) = self.known.get(&line) {
            return site;
        }
        let inlined_at = line.inlined_at().map(|call| self.at(call, function));
        let written_in = inlined_at.and_then(|_| line.function_name(self.context));
        let file = line.file().map(|file| self.file(file));
        let site = self.intern(Site {
            function: written_in.map_or_else(|| function.clone(), Arc::from),
            is_user_code: file.as_ref().is_some_and(|&(_, is_users)| is_users),
            location: file.filter(|_| line.line() > 0).map(|(file, _)| Location {
                file,
                line: line.line(),
                column: line.column(),
            }),
            inlined_at,
        });
        self.known.insert(line, site);
        site
    }

    /// The path that leads to the file from here, and whether it is the user's.
    fn file(&mut self, file: (String, String)) -> (Arc<str>, bool) {
        let entry = self.files.entry(file).or_insert_with_key(|(folder, name)| {
            let is_here = folder == "." || Path::new(folder) == self.working_folder;
            let path = Path::new(if is_here { "" } else { folder }).join(name);
            let path = path.to_string_lossy();
            (Arc::from(&*path), names::is_user_file(&path))
        });
        entry.clone()
    }

    fn intern(&mut self, site: Site) -> SiteId {
        SiteId::new(self.sites.insert_full(site).0)
    }
}
