//! Our own requests about what is at the cursor: judge a run, explain it, export it.

use std::time::Duration;

use lsp_types::{Position, TextDocumentPositionParams};
use ltl_analysis::{Context, Evaluation, Property, Word, ide};
use serde::Deserialize;
use tower_lsp::jsonrpc::Result;

use super::answers::refusal;
use super::backend::Backend;
use super::query::Query;

/// A place, and what the request adds to it.
#[derive(Deserialize)]
pub(super) struct At<T> {
    #[serde(flatten)]
    place: TextDocumentPositionParams,
    #[serde(flatten)]
    wish: T,
}

#[derive(Deserialize)]
pub(super) struct Run {
    run: Word,
}

#[derive(Deserialize)]
pub(super) struct Detail {
    #[serde(default)]
    full: bool,
}

#[derive(Deserialize)]
pub(super) struct Export {
    part: Option<String>,
    format: String,
}

type Answer<T> = std::result::Result<T, String>;

impl Backend {
    pub(super) async fn evaluate(&self, At { place, wish }: At<Run>) -> Result<Evaluation> {
        self.explore(place, move |query, at, _| property(query, at)?.evaluate(&wish.run)).await
    }

    pub(super) async fn explain(&self, At { place, wish }: At<Detail>) -> Result<String> {
        self.explore(place, move |query, at, context| {
            let property = property(query, at)?;
            let text = if wish.full {
                property.explain_in_full(context)
            } else {
                property.explain(context)
            };
            text.map_err(|failure| failure.message)
        })
        .await
    }

    pub(super) async fn export(&self, At { place, wish }: At<Export>) -> Result<String> {
        self.explore(place, move |query, at, context| {
            let names = [wish.part.as_deref().unwrap_or("whole"), &wish.format];
            crate::cli::exported(query.document(), query.offset(at), names, context)
        })
        .await
    }

    /// The user asked, so where there is no answer they are told why.
    async fn explore<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        work: impl FnOnce(&Query, Position, &Context) -> Answer<T> + Send + 'static,
    ) -> Result<T> {
        let timed = |query: &Query, at| Some(query.within(Duration::MAX, |it| work(query, at, it)));
        let answer = self.answer_at(place, timed).await?;
        answer.unwrap_or(Err("the document is not open".into())).map_err(refusal)
    }
}

fn property(query: &Query, position: Position) -> Answer<Property<'_>> {
    let property = ide::property_near(query.document(), query.offset(position));
    property.ok_or("there is no well-formed property here".into())
}
