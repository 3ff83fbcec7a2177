-- Starts Mucgly's language server for templates. Put these lines in init.lua.
local client
vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = { "*.rx", "*.rx.*", "*.inc" },
  callback = function(event)
    local start = vim.lsp.start or vim.lsp.start_client -- the latter before Neovim 0.8
    client = client or start({ name = "mucgly", cmd = { "mucgly", "--lsp" } })
    vim.lsp.buf_attach_client(event.buf, client)
    vim.bo[event.buf].omnifunc = "v:lua.vim.lsp.omnifunc"
  end,
})
