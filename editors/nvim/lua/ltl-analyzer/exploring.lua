--- The commands that show more about what is under the cursor.
local M = {}

local FORMATS = { 'hoa', 'dot', 'svg', 'never', 'ltl' }
local PARTS = { 'whole', 'negation', 'safety', 'liveness', 'system', 'fair' }

---@param message string
local function complain(message)
  vim.notify('ltl-analyzer: ' .. message, vim.log.levels.WARN)
end

--- Puts the server's answer in a new window.
---@param server string the name of its configuration
---@param method string
---@param wish table what the request adds to the cursor's place
---@param filetype string
local function show(server, method, wish, filetype)
  local client = vim.lsp.get_clients({ bufnr = 0, name = server })[1]
  if not client then
    return complain('the server is not attached to this buffer')
  end
  local params = vim.tbl_extend('error', vim.lsp.util.make_position_params(0, client.offset_encoding), wish)
  client:request('ltl-analyzer/' .. method, params, function(failure, text)
    if failure then
      return complain(failure.message)
    end
    local buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_lines(buffer, 0, -1, true, vim.split(text, '\n', { trimempty = true }))
    vim.api.nvim_open_win(buffer, true, { split = 'below' })
    vim.bo[buffer].bufhidden = 'wipe'
    -- A never claim is no model, so it gets the colours of its language and no server.
    vim.bo[buffer][filetype == 'markdown' and 'filetype' or 'syntax'] = filetype
  end, 0)
end

local function show_finding()
  for _, diagnostic in ipairs(vim.diagnostic.get(0, { lnum = vim.fn.line('.') - 1 })) do
    local page = vim.tbl_get(diagnostic, 'user_data', 'lsp', 'codeDescription', 'href')
    if page and diagnostic.source == 'ltl-analyzer' then
      return vim.cmd.sview(vim.fn.fnameescape(vim.uri_to_fname(page)))
    end
  end
  complain('there is no finding on this line')
end

---@param server string the name of its configuration
function M.add_commands(server)
  vim.api.nvim_create_user_command('LtlExplain', function(command)
    show(server, 'explain', { full = command.bang }, 'markdown')
  end, { bang = true, desc = 'Explain the property under the cursor' })

  vim.api.nvim_create_user_command('LtlExport', function(command)
    local format = command.fargs[1] or 'hoa'
    show(server, 'export', { format = format, part = command.fargs[2] }, format == 'never' and 'promela' or format)
  end, {
    nargs = '*',
    desc = 'Export the automaton or the system under the cursor',
    complete = function(start, line)
      return vim.tbl_filter(function(name)
        return vim.startswith(name, start)
      end, line:match('^%S+%s+%S+%s') and PARTS or FORMATS)
    end,
  })

  vim.api.nvim_create_user_command('LtlFinding', show_finding, { desc = 'Explain a finding on this line' })
end

return M
