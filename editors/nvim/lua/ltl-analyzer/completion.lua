-- Makes Neovim's own completion expand patterns, and insert nothing that the user did not choose.

local M = {}

--- By default, Neovim inserts the first match even of a menu that opened by itself.
local function select_nothing()
  local flags = vim.tbl_filter(function(flag)
    return not vim.list_contains({ 'longest', 'menuone', 'noinsert', 'noselect', 'preinsert' }, flag)
  end, vim.split(vim.o.completeopt, ',', { trimempty = true }))
  vim.bo.completeopt = table.concat(vim.list_extend(flags, { 'menuone', 'noselect' }), ',')
end

---@param client_id integer
---@param buffer integer
function M.attach(client_id, buffer)
  local group = vim.api.nvim_create_augroup('ltl-analyzer.completion.' .. buffer, {})
  local is_asked_for = false

  ---@param event string
  ---@param callback fun(event: vim.api.keyset.create_autocmd.callback_args)
  local function on(event, callback)
    vim.api.nvim_create_autocmd(event, { group = group, buffer = buffer, callback = callback })
  end

  on('ModeChanged', function()
    if vim.v.event.new_mode == 'ix' and vim.lsp.buf_is_attached(buffer, client_id) then
      is_asked_for = true
      -- This expands snippets. The first call fixes the options, so the user's own must come first.
      vim.lsp.completion.enable(true, client_id, buffer)
    end
  end)
  on('InsertCharPre', function()
    is_asked_for = false
  end)
  on('LspRequest', function(event)
    local request = event.data.request
    local is_ours = event.data.client_id == client_id and request.method == 'textDocument/completion'
    if is_ours and request.type == 'pending' and not is_asked_for then
      vim.api.nvim_buf_call(buffer, select_nothing)
    end
  end)
end

return M
