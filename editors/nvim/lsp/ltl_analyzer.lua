---@type vim.lsp.Config
return {
  cmd = { require('ltl-analyzer').program(), 'lsp' },
  -- Neovim keeps a finding's link without asking for it, and :LtlFinding opens it.
  capabilities = { textDocument = { publishDiagnostics = { codeDescriptionSupport = true } } },
  filetypes = { 'ltl', 'smv', 'nusmv', 'nuxmv', 'promela', 'tlsf' },
  root_markers = { 'ltl-analyzer.toml', '.git' },
  capabilities = { workspace = { codeLens = { refreshSupport = true } } },
  handlers = { ['workspace/codeLens/refresh'] = require('ltl-analyzer.checks').refresh },
  commands = { ['ltl-analyzer.showVerdict'] = require('ltl-analyzer.checks').show },
}
