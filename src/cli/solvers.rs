//! `solvers`: which solvers were found, where, and their versions.

use clap::Args;
use serde_json::{Value, json};

use super::options::Solving;
use crate::error::Result;
use crate::portfolio::{Portfolio, Profile, Solver};
use crate::report::{self, Report, table};

/// Show which solvers were found, where, and their versions
#[derive(Args)]
pub struct Solvers {
    #[command(flatten)]
    solving: Solving,
}

struct Finding {
    profile: Profile,
    path: Option<String>,
    version: Option<String>,
}

impl Solvers {
    pub fn run(self) -> Result<Report> {
        let names = &self.solving.solvers;
        let portfolio = Portfolio::discover(names, self.solving.jobs)?;
        let mut profiles = Profile::load_all()?;
        profiles.retain(|profile| names.is_empty() || names.contains(&profile.name));
        let findings = Vec::from_iter(profiles.into_iter().map(Finding::of));

        let rows = Vec::from_iter(findings.iter().map(Finding::row));
        let text = table(["solver", "version", "program"], &rows) + &places_searched();
        let json = json!({ "solvers": Vec::from_iter(findings.iter().map(Finding::json)) });
        let report = Report::done(text, json);
        Ok(match portfolio.solvers() {
            Ok(_) => report,
            Err(none) => report.and(report::failure(&none)),
        })
    }
}

impl Finding {
    fn of(profile: Profile) -> Self {
        let solver = Solver::locate(&profile).ok();
        Self {
            profile,
            version: solver.as_ref().and_then(Solver::version),
            path: solver.map(|solver| solver.program.display().to_string()),
        }
    }

    fn row(&self) -> [String; 3] {
        let Profile { name, command, .. } = &self.profile;
        let program = match &self.path {
            Some(path) if self.profile.enabled => path.clone(),
            Some(path) => format!("{path} (only with --solver)"),
            None => format!("not found: `{command}`"),
        };
        let version = self.version.as_deref().unwrap_or("-");
        [name.clone(), version.to_owned(), program]
    }

    fn json(&self) -> Value {
        json!({
            "name": self.profile.name,
            "found": self.path.is_some(),
            "enabled": self.profile.enabled,
            "path": self.path,
            "version": self.version,
        })
    }
}

fn places_searched() -> String {
    let [profiles, programs] = [Profile::user_folder(), Solver::setup_folder()]
        .map(|folder| folder.unwrap_or_default().display().to_string());
    format!("\nSearched: the profiles in {profiles}, then PATH, then {programs}\n")
}
