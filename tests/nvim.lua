-- The plugin and the server in a real Neovim. Run by scripts/test-nvim.

local Typist = dofile('tests/nvim/typist.lua')

local PATIENCE = 30000
local folder = vim.fn.tempname()
vim.fn.mkdir(folder, 'p')

---@generic T
---@param what string
---@param probe fun(): T?
---@return T
local function eventually(what, probe)
  local found
  local function is_there()
    found = probe()
    return found and true or false
  end
  assert(vim.wait(PATIENCE, is_there, 10), 'waited in vain for ' .. what)
  return found
end

---@param actual any
---@param expected any
local function same(actual, expected)
  assert(vim.deep_equal(actual, expected), ('expected %s, got %s'):format(vim.inspect(expected), vim.inspect(actual)))
end

---@param text string
---@param part string
local function contains(text, part)
  assert(text:lower():find(part:lower(), 1, true), ('expected %q in %q'):format(part, text))
end

---@param buffer integer
---@return string
local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), '\n')
end

---@param name string
---@param lines string[]
---@return vim.lsp.Client
local function open(name, lines)
  local path = vim.fs.joinpath(folder, name)
  vim.fn.writefile(lines, path)
  vim.cmd.edit({ vim.fn.fnameescape(path), bang = true })
  return eventually('the server', function()
    return vim.lsp.get_clients({ bufnr = 0, name = 'ltl_analyzer' })[1]
  end)
end

---@param line integer from 1
---@param code string
---@return vim.Diagnostic?
local function finding(line, code)
  return vim.iter(vim.diagnostic.get(0, { lnum = line - 1 })):find(function(diagnostic)
    return diagnostic.code == code
  end)
end

---@param line integer
---@param code string
local function expect_warning(line, code)
  local diagnostic = eventually(code, function()
    return finding(line, code)
  end)
  same(diagnostic.severity, vim.diagnostic.severity.WARN)
end

--- Puts the cursor at the start of `part`.
---@param line integer
---@param part string
local function go_to(line, part)
  vim.api.nvim_win_set_cursor(0, { line, assert(vim.fn.getline(line):find(part, 1, true)) - 1 })
end

--- What the floating window shows.
---@return string
local function hover()
  vim.lsp.buf.hover()
  local window = eventually('the hover', function()
    return vim.b.lsp_floating_preview
  end)
  local text = text_of(vim.api.nvim_win_get_buf(window))
  vim.api.nvim_win_close(window, true)
  vim.b.lsp_floating_preview = nil
  return text
end

--- Runs a command of the editor that ends in an edit.
---@param command fun()
local function edit_by(command)
  local before = vim.b.changedtick
  command()
  eventually('an edit', function()
    return vim.b.changedtick ~= before
  end)
end

local function quick_fix()
  edit_by(function()
    vim.lsp.buf.code_action({
      apply = true,
      filter = function(action)
        return action.isPreferred == true
      end,
    })
  end)
end

---@return string[]
local function hints()
  return vim.tbl_map(function(hint)
    return hint.inlay_hint.label
  end, vim.lsp.inlay_hint.get({ bufnr = 0 }))
end

---@type table<string, fun()>
local tests = {}

tests['hover, quick fix and warning in a native file'] = function()
  open('main job.ltl', { 'G p | (p U q)', 'F G stable' })
  go_to(1, '|')
  contains(hover(), '**Safety**, written as obligation')
  go_to(1, 'G')
  contains(hover(), 'safety')
  expect_warning(1, 'cheaper-form')
  quick_fix()
  same(text_of(0), 'p W q\nF G stable')
  eventually('the fixed warning to go', function()
    return not finding(1, 'cheaper-form')
  end)
  expect_warning(2, 'general-emptiness')
end

for name, lines in pairs({
  ['model.smv'] = { 'MODULE main VAR p : boolean; q : boolean;', 'LTLSPEC G p | (p U q)', 'LTLSPEC F G p' },
  ['MODEL.PML'] = { 'bool p, q;', 'ltl held { [] p || (p U q) }', 'ltl calm { <> [] p }' },
}) do
  tests['hover, quick fix and warning in ' .. name] = function()
    open(name, lines)
    go_to(2, '|')
    contains(hover(), '**Safety**')
    eventually('cheaper-form', function()
      return finding(2, 'cheaper-form')
    end)
    quick_fix()
    contains(vim.fn.getline(2), ' q V (')
    expect_warning(3, 'general-emptiness')
  end
end

tests['a fix lands in the right place after wide characters'] = function()
  open('wide.ltl', { '/* 😀 é */ G "größe" | ("größe" U q) # 😀' })
  expect_warning(1, 'cheaper-form')
  go_to(1, '|')
  quick_fix()
  same(text_of(0), '/* 😀 é */ "größe" W q # 😀')
end

tests['hints, rename and formatting'] = function()
  open('names.ltl', { 'let ok=F a', 'property live:G ok' })
  eventually('the hint', function()
    return vim.deep_equal(hints(), { 'recurrence' })
  end)
  go_to(2, 'ok')
  edit_by(function()
    vim.lsp.buf.rename('done')
  end)
  vim.lsp.buf.format({ timeout_ms = PATIENCE })
  same(text_of(0), 'let done = F a\nproperty live: G done')
  same(vim.bo.commentstring, '# %s')
end

tests['gq formats the lines that it is given'] = function()
  open('tour.ltl', { '# A remark', '# of two lines.', 'property a:G x', 'property b:F y', 'property c:X z' })
  vim.cmd('normal 4Ggqq')
  same(text_of(0), '# A remark\n# of two lines.\nproperty a:G x\nproperty b: F y\nproperty c:X z')
  vim.cmd('normal gggqG')
  same(text_of(0), '# A remark\n# of two lines.\nproperty a: G x\nproperty b: F y\nproperty c: X z')
end

tests['gq does not join the lines of a model'] = function()
  local lines = { 'MODULE main -- a remark', 'VAR p : boolean;', 'LTLSPEC G p' }
  open('lines.smv', lines)
  vim.cmd('normal gggqG')
  same(text_of(0), table.concat(lines, '\n'))
end

for way, setup in pairs(Typist.setups) do
  for _, extension in ipairs({ 'ltl', 'smv', 'pml' }) do
    tests[('typing gives the text that was typed, in .%s, %s'):format(extension, way)] = function()
      local lines = vim.fn.readfile('tests/typing/lines.' .. extension)
      local typist = Typist.start(vim.fn.tempname() .. '.' .. extension, setup)
      typist:press('i')
      typist:type(table.concat(lines, '\n') .. '\n')
      same(typist:finish(), vim.list_extend(lines, { '' }))
    end
  end
end

tests['CTRL-X CTRL-O completes the name that was begun, and a pattern after ?'] = function()
  local typist = Typist.start(vim.fn.tempname() .. '.ltl', '')
  typist:press('i')
  typist:type('G(critical0 -> F grant)\nproperty r: gra')
  typist:press('<C-X><C-O>')
  typist:type('\nproperty s: ?resp')
  typist:press('<C-X><C-O>')
  typist:press('<C-Y>')
  typist:wait_for([[vim.fn.mode() == 's']])
  typist:type('ask')
  same(typist:finish(), { 'G(critical0 -> F grant)', 'property r: grant', 'property s: G(ask -> F effect)' })
end

tests['a property of a system gets its verdict'] = function()
  open('lamp.ltl', { 'system lamp {', '  start dark', '  dark -> dark: !lit', '}', 'property on of lamp: F lit' })
  eventually('the verdict', function()
    return finding(5, 'violated') and vim.deep_equal(hints(), { 'fails; guarantee' })
  end)
  same(vim.fn.synIDattr(vim.fn.synID(5, 13, 1), 'name'), 'ltlKeyword')
end

---@param line integer
---@param part string
local function run_lens(line, part)
  local lens = eventually(part, function()
    return vim.iter(vim.lsp.codelens.get(0)):find(function(it)
      return it.range.start.line == line - 1 and it.command.title:find(part, 1, true) ~= nil
    end)
  end)
  local select = vim.ui.select
  vim.ui.select = function(options, _, choose)
    choose(vim.iter(options):find(function(option)
      return option.lens.command.title == lens.command.title
    end))
  end
  vim.api.nvim_win_set_cursor(0, { line, 0 })
  vim.lsp.codelens.run()
  vim.ui.select = select
end

tests['the lens checks a property and leads to its counterexample'] = function()
  open('counter.pml', { 'byte n;', 'active proctype up() {', 'n = 1;', 'n = 2', '}', 'ltl low { [] (n < 2) }' })
  run_lens(6, 'Check')
  run_lens(6, 'Fails')
  eventually('the location list', function()
    return vim.bo.filetype == 'qf'
  end)
  contains(text_of(0), 'low fails')
  vim.cmd.ll()
  same(vim.api.nvim_get_current_line(), 'n = 2')
  vim.cmd.lprevious()
  same(vim.api.nvim_get_current_line(), 'n = 1;')
  vim.cmd.lclose()

  vim.api.nvim_buf_set_lines(0, 3, 4, true, { 'n = 0' })
  vim.api.nvim_exec_autocmds('TextChanged', { buffer = 0 })
  ---@param part string
  local function expect_lens(part)
    eventually(part, function()
      return vim.lsp.codelens.get(0)[1].command.title:find(part, 1, true)
    end)
  end
  expect_lens('Stale')
  vim.cmd.LtlCheck()
  expect_lens('✓ Holds')
end

tests['a hover, a warning and the lens in TLA+'] = function()
  vim.fn.writefile(vim.fn.readfile('examples/hosts/Lock.cfg'), vim.fs.joinpath(folder, 'Lock.cfg'))
  open('Lock.tla', vim.fn.readfile('examples/hosts/Lock.tla'))
  go_to(vim.fn.search('^Served =='), 'Served')
  contains(hover(), '**Recurrence**')
  expect_warning(vim.fn.search('^StaysRetired'), 'cheaper-check')
  open('Lock.cfg', { 'CONSTANT Clients = {a, b}', 'SPECIFICATION Spec', 'PROPERTY Served' })
  run_lens(3, 'Check')
  eventually('the verdict', function()
    return vim.lsp.codelens.get(0)[1].command.title:find('Holds', 1, true)
  end)
end

tests['a .cfg of another program gets no server'] = function()
  vim.cmd.edit(vim.fn.tempname() .. '.cfg')
  local other = vim.api.nvim_get_current_buf()
  same(vim.bo.filetype, 'cfg')
  open('later.ltl', { 'G p' })
  same(vim.lsp.get_clients({ bufnr = other }), {})
end

tests['a hover and a quick fix in SystemVerilog, whose other tools are left alone'] = function()
  local client = open('handshake.sva', vim.fn.readfile('examples/hosts/handshake.sv'))
  go_to(vim.fn.search('in_time'), 'rose')
  contains(hover(), '1 to 4 cycles later')
  local line = vim.fn.search('answered')
  expect_warning(line, 'tautology')
  go_to(line, '##')
  edit_by(function()
    vim.lsp.buf.code_action({
      apply = true,
      filter = function(action)
        return action.title:find('s_eventually') ~= nil
      end,
    })
  end)
  contains(vim.fn.getline(line), '(answered, req |-> s_eventually [1:$] ack);')
  same({ vim.bo.formatexpr, vim.bo.omnifunc, vim.bo.tagfunc }, { '', '', '' })
  same(client:supports_method('textDocument/formatting', 0), false)
end

tests['settings apply at once'] = function()
  local client = open('settings.ltl', { 'F G stable' })
  expect_warning(1, 'general-emptiness')
  for level, severity in vim.spairs({ hint = 'HINT', warning = 'WARN' }) do
    client.settings = { ['ltl-analyzer'] = { levels = { ['general-emptiness'] = level } } }
    client:notify('workspace/didChangeConfiguration', { settings = client.settings })
    eventually(level, function()
      return (finding(1, 'general-emptiness') or {}).severity == vim.diagnostic.severity[severity]
    end)
  end
end

tests['a mistake of scope is explained, and so is the property'] = function()
  open('scope.pml', { 'bool call, reply;', 'ltl served { call -> <> reply }' })
  expect_warning(2, 'first-step-only')
  go_to(2, 'served')
  contains(hover(), 'If `call` holds at the first step')
  local source = vim.api.nvim_get_current_buf()
  for command, expected in pairs({
    LtlExplain = 'Example runs',
    ['LtlExplain!'] = 'How to prove it',
    ['LtlExport never negation'] = 'never {',
    LtlFinding = '# first-step-only',
  }) do
    vim.cmd(command)
    eventually(command, function()
      return vim.api.nvim_get_current_buf() ~= source
    end)
    contains(text_of(0), expected)
    vim.cmd.close()
  end
end

tests['the health check passes and the help opens'] = function()
  vim.cmd('silent checkhealth ltl-analyzer')
  local report = text_of(0)
  contains(report, 'OK ltl-analyzer ')
  assert(not report:find('ERROR') and not report:find('WARNING'), report)

  local doc = vim.fs.joinpath(folder, 'doc')
  vim.fn.mkdir(doc)
  vim.uv.fs_copyfile(vim.api.nvim_get_runtime_file('doc/ltl-analyzer.txt', false)[1], doc .. '/ltl-analyzer.txt')
  vim.cmd.helptags(doc)
  vim.opt.runtimepath:append(folder)
  for _, topic in ipairs({ 'ltl-analyzer-program', 'ltl-analyzer-settings' }) do
    vim.cmd.help(topic)
    contains(vim.api.nvim_get_current_line(), topic)
  end
end

local passed, failed = 0, 0
for name, test in vim.spairs(tests) do
  local ok, message = xpcall(test, debug.traceback)
  io.stdout:write(ok and ('ok: %s\n'):format(name) or ('FAILED: %s\n%s\n'):format(name, message))
  passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
end
io.stdout:write(('nvim: %d passed, %d failed\n'):format(passed, failed))
vim.cmd(failed == 0 and 'qall!' or 'cquit!')
