local M = {}

--- The name of our configuration for |vim.lsp.config()|.
M.name = 'ltl_analyzer'

--- The server to run: the one on the PATH, or else one that came with this plugin.
---@return string
function M.program()
  if vim.fn.executable('ltl-analyzer') == 1 then
    return 'ltl-analyzer'
  end
  local this_file = vim.fs.abspath(debug.getinfo(1, 'S').source:sub(2))
  local root = vim.fs.normalize(vim.fs.joinpath(vim.fs.dirname(this_file), '../../../..'))
  -- A release archive has the program at its top, and a checkout that was built has it in target/.
  for _, place in ipairs({ 'ltl-analyzer', 'target/release/ltl-analyzer' }) do
    local program = vim.fs.joinpath(root, place)
    if vim.fn.executable(program) == 1 then
      return program
    end
  end
  return 'ltl-analyzer'
end

--- The filetype of each extension that Neovim may not know.
---@type table<string, string>
M.filetypes = { ltl = 'ltl', smv = 'smv', pml = 'promela', promela = 'promela', tlsf = 'tlsf', sva = 'systemverilog' }

--- Adds our filetypes, and starts the server for them from now on.
function M.setup()
  for extension, filetype in pairs(M.filetypes) do
    vim.filetype.add({ extension = { [extension] = filetype, [extension:upper()] = filetype } })
  end
  vim.api.nvim_create_autocmd('LspAttach', {
    group = vim.api.nvim_create_augroup('ltl-analyzer', {}),
    callback = function(event)
      local client = vim.lsp.get_client_by_id(event.data.client_id)
      if not client or client.name ~= M.name then
        return
      end
      if not require('ltl-analyzer.shared').has(event.buf) then
        require('ltl-analyzer.completion').attach(client.id, event.buf)
      end
      require('ltl-analyzer.checks').attach(client, event.buf)
      if vim.g.ltl_analyzer_inlay_hints ~= false then
        vim.lsp.inlay_hint.enable(true, { bufnr = event.buf })
      end
    end,
  })
  require('ltl-analyzer.exploring').add_commands(M.name)
  vim.lsp.enable(M.name)
end

return M
