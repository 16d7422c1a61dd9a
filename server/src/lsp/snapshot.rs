//! All that is known of one revision at one moment.

use std::sync::{Arc, OnceLock};

use ltl_analysis::{Document, Examination, Finding, Listed, Relations, Report, Settings};
use tokio::sync::watch;

pub(super) type Snapshots = watch::Receiver<Arc<Snapshot>>;

#[derive(Default)]
pub(super) struct Snapshot {
    pub(super) serial: u64,
    pub(super) settings: Settings,
    /// `None` before the first report, and after a fault.
    pub(super) document: Option<Document>,
    /// By the index of the property.
    pub(super) examinations: Vec<Arc<Examination>>,
    pub(super) relations: Arc<Relations>,
    /// The findings that do not come from the analysis, such as the errors of an outside checker.
    pub(super) others: Vec<Finding>,
    /// How many examinations are not complete.
    pub(super) pending: usize,
    pub(super) is_relating: bool,
    pub(super) findings: OnceLock<Vec<Finding>>,
}

impl Snapshot {
    /// The findings that are published, and those that are held back while the user types.
    pub(super) fn list(&self) -> Vec<Listed<'_>> {
        let list = |it| Report::list(it, &self.settings, &self.examinations, &self.relations);
        let mut listed = self.document.as_ref().map_or(Vec::new(), list);
        listed.extend(self.others.iter().map(|finding| Listed::at(0, finding)));
        listed
    }

    /// The same with their fixes. For workers only: the first call copies them all.
    pub(super) fn findings(&self) -> &[Finding] {
        self.findings.get_or_init(|| self.list().iter().map(Listed::to_finding).collect())
    }
}
