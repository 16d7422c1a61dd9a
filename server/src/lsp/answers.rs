//! The requests that need no findings: convert in, call the feature, convert out.

use std::time::Duration;

use lsp_types::*;
use ltl_analysis::ide::{self, CompletionKind, Highlight};
use tower_lsp::jsonrpc::{self, ErrorCode};

use super::query::Query;

/// A hover says less rather than come after the pointer has moved on.
const HOVER_TIME: Duration = Duration::from_millis(400);
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub(super) fn hover(query: &Query, position: Position) -> Option<Hover> {
    let offset = query.offset(position);
    let hover =
        query.within(HOVER_TIME, |context| ide::hover(query.document(), offset, context))?;
    let contents = match query.session.support.markdown_hover {
        true => MarkupContent {
            kind: MarkupKind::Markdown,
            value: super::pages::with_theory_link(hover.markdown),
        },
        false => MarkupContent { kind: MarkupKind::PlainText, value: plain_text(&hover.markdown) },
    };
    let range = Some(query.revision.text.range(hover.span));
    Some(Hover { contents: HoverContents::Markup(contents), range })
}

fn plain_text(markdown: &str) -> String {
    use pulldown_cmark::{Event, Parser, Tag, TagEnd};
    let (mut plain, mut depth) = (String::new(), 0);
    for event in Parser::new(markdown) {
        match event {
            Event::Text(text) | Event::Code(text) => plain.push_str(&text),
            Event::SoftBreak | Event::HardBreak | Event::End(TagEnd::Paragraph) => plain.push('\n'),
            // The indentation of a reading says what belongs to what.
            Event::Start(Tag::List(_)) => depth += 1,
            Event::Start(Tag::Item) => {
                plain = format!("{}\n{}- ", plain.trim_end(), "  ".repeat(depth - 1));
            }
            Event::End(TagEnd::List(_)) => {
                depth -= 1;
                plain.push('\n');
            }
            _ => {}
        }
    }
    plain.trim_end().into()
}

pub(super) fn panel(query: &Query, position: Position) -> Option<ide::Panel> {
    let offset = query.offset(position);
    query.within(Duration::MAX, |context| ide::panel(query.document(), offset, context))
}

/// Those in the document itself.
pub(super) fn references(
    query: &Query,
    position: Position,
    declaration: bool,
) -> Option<Vec<Location>> {
    let name = ide::occurrences(query.document(), query.offset(position))?;
    let spans = name.declaration.filter(|_| declaration).into_iter().chain(name.uses);
    Some(spans.map(|span| query.revision.location(span)).collect())
}

pub(super) fn highlights(query: &Query, position: Position) -> Option<Vec<DocumentHighlight>> {
    let highlight = |place: Location| DocumentHighlight { range: place.range, kind: None };
    Some(references(query, position, true)?.into_iter().map(highlight).collect())
}

pub(super) fn refusal(cause: String) -> jsonrpc::Error {
    jsonrpc::Error { code: REQUEST_FAILED, message: cause.into(), data: None }
}

/// A refusal gives its reason before the user has typed a new name in vain.
pub(super) fn prepare_rename(
    query: &Query,
    position: Position,
) -> Option<jsonrpc::Result<PrepareRenameResponse>> {
    let (document, offset) = (query.document(), query.offset(position));
    Some(match ide::renameable(document, offset) {
        Some(span) => Ok(PrepareRenameResponse::Range(query.revision.text.range(span))),
        None => Err(refusal(ide::rename(document, offset, "").err()?)),
    })
}

pub(super) fn rename(
    query: &Query,
    position: Position,
    name: &str,
) -> jsonrpc::Result<WorkspaceEdit> {
    let edits = ide::rename(query.document(), query.offset(position), name).map_err(refusal)?;
    Ok(query.workspace_edit(&edits))
}

pub(super) fn format(query: &Query) -> Option<Vec<TextEdit>> {
    Some(query.text_edits(&ide::format(query.document())?))
}

pub(super) fn format_range(query: &Query, range: Range) -> Option<Vec<TextEdit>> {
    Some(query.text_edits(&ide::format_range(query.document(), query.revision.text.span(range))?))
}

#[expect(deprecated, reason = "the protocol's types have a field `deprecated` and no default")]
pub(super) fn symbols(query: &Query) -> DocumentSymbolResponse {
    let symbols = ide::symbols(query.document()).into_iter();
    if query.session.support.nested_symbols {
        let convert = |symbol: ide::Symbol| DocumentSymbol {
            kind: symbol_kind(&symbol),
            range: query.revision.text.range(symbol.span),
            selection_range: query.revision.text.range(symbol.focus),
            name: symbol.name,
            detail: symbol.detail,
            tags: None,
            deprecated: None,
            children: None,
        };
        DocumentSymbolResponse::Nested(symbols.map(convert).collect())
    } else {
        let convert = |symbol: ide::Symbol| {
            let location = query.revision.location(symbol.span);
            flat_symbol(symbol, location)
        };
        DocumentSymbolResponse::Flat(symbols.map(convert).collect())
    }
}

#[expect(deprecated, reason = "the protocol's types have a field `deprecated` and no default")]
pub(super) fn flat_symbol(symbol: ide::Symbol, location: Location) -> SymbolInformation {
    let (kind, name) = (symbol_kind(&symbol), symbol.name);
    SymbolInformation { kind, location, name, tags: None, deprecated: None, container_name: None }
}

fn symbol_kind(symbol: &ide::Symbol) -> SymbolKind {
    match symbol.kind {
        ide::SymbolKind::Definition => SymbolKind::FUNCTION,
        ide::SymbolKind::Assumption => SymbolKind::CONSTANT,
        ide::SymbolKind::Property => SymbolKind::PROPERTY,
        ide::SymbolKind::System => SymbolKind::STRUCT,
    }
}

pub(super) fn selection_range(query: &Query, position: Position) -> SelectionRange {
    let offset = query.offset(position);
    let text = &query.revision.text;
    let outermost = SelectionRange { range: text.range(text.whole()), parent: None };
    ide::selection_ranges(query.document(), offset).into_iter().fold(outermost, |parent, span| {
        SelectionRange { range: text.range(span), parent: Some(Box::new(parent)) }
    })
}

pub(super) fn completions(
    query: &Query,
    position: Position,
    is_invoked: bool,
) -> Option<CompletionResponse> {
    let support = query.session.support;
    let (span, completions) = ide::completions(query.document(), query.offset(position))?;
    // A space, or the `?` of a host's own syntax, is no reason to list everything.
    if span.start == span.end && !is_invoked {
        return None;
    }
    let range = query.revision.text.range(span);
    let items = completions.into_iter().enumerate().map(|(rank, completion)| {
        let snippet = completion.snippet.filter(|_| support.snippets);
        let description = completion.class.map(|class| class.name().to_owned());
        CompletionItem {
            // Without this, Neovim does not narrow the list as typing goes on.
            filter_text: Some(completion.filter.unwrap_or_else(|| completion.label.clone())),
            label: completion.label,
            label_details: (support.label_details && description.is_some())
                .then_some(CompletionItemLabelDetails { detail: None, description }),
            kind: Some(match completion.kind {
                CompletionKind::Atom | CompletionKind::Parameter => CompletionItemKind::VARIABLE,
                CompletionKind::Definition => CompletionItemKind::FUNCTION,
                CompletionKind::System => CompletionItemKind::STRUCT,
                CompletionKind::State => CompletionItemKind::ENUM_MEMBER,
                CompletionKind::Keyword => CompletionItemKind::KEYWORD,
                CompletionKind::Pattern => CompletionItemKind::SNIPPET,
            }),
            detail: completion.detail,
            documentation: completion.documentation.map(Documentation::String),
            sort_text: Some(format!("{rank:05}")),
            insert_text_format: snippet.is_some().then_some(InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(range, snippet.unwrap_or(completion.text)).into()),
            ..Default::default()
        }
    });
    Some(CompletionResponse::Array(items.collect()))
}

const TOKEN_TYPES: [(Highlight, SemanticTokenType); 10] = [
    (Highlight::Keyword, SemanticTokenType::KEYWORD),
    (Highlight::Connective, SemanticTokenType::OPERATOR),
    (Highlight::Atom, SemanticTokenType::VARIABLE),
    (Highlight::Definition, SemanticTokenType::FUNCTION),
    (Highlight::Parameter, SemanticTokenType::PARAMETER),
    (Highlight::PropertyName, SemanticTokenType::CLASS),
    (Highlight::System, SemanticTokenType::STRUCT),
    (Highlight::State, SemanticTokenType::ENUM_MEMBER),
    (Highlight::Constant, SemanticTokenType::NUMBER),
    (Highlight::Comment, SemanticTokenType::COMMENT),
];

pub(super) fn token_legend() -> SemanticTokensLegend {
    let token_types = TOKEN_TYPES.map(|(_, name)| name).into();
    SemanticTokensLegend { token_types, token_modifiers: Vec::new() }
}

/// `None` where another tool colours the file, since an empty list would take its place.
pub(super) fn semantic_tokens(query: &Query, range: Option<Range>) -> Option<SemanticTokens> {
    if query.document().dialect().language().is_translated {
        return None;
    }
    let text = &query.revision.text;
    let span = range.map_or(text.whole(), |range| text.span(range));
    let mut last = Position::default();
    let mut data = Vec::new();
    for (span, highlight) in ide::highlights(query.document(), span) {
        let token_type = TOKEN_TYPES.iter().position(|(listed, _)| *listed == highlight);
        for Range { start, end } in text.line_ranges(span) {
            let same_line = start.line == last.line;
            data.push(SemanticToken {
                delta_line: start.line - last.line,
                delta_start: start.character - if same_line { last.character } else { 0 },
                length: end.character - start.character,
                token_type: token_type.unwrap_or_default() as u32,
                token_modifiers_bitset: 0,
            });
            last = start;
        }
    }
    Some(SemanticTokens { result_id: None, data })
}
