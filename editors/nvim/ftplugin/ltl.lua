vim.bo.commentstring = '# %s'
-- Until the server has started, `gq` would otherwise join statements as if they were prose.
vim.bo.formatexpr = 'v:lua.vim.lsp.formatexpr()'
vim.b.undo_ftplugin = 'setlocal commentstring< formatexpr<'
