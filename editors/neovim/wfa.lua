-- For Neovim 0.11 or later, with `wfa` on PATH. Copy this file to the `plugin` folder of your configuration.

vim.filetype.add({
  extension = { wfa = "wfa", att = "att" },
  pattern = { [".*%.fst%.txt"] = "att" },
})

vim.lsp.config("wfa", {
  cmd = { "wfa", "lsp" },
  filetypes = { "wfa", "att" },
  root_markers = { ".git" },
  settings = { wfa = { budget = { timeoutSeconds = 5 } } },
  on_attach = function(_, buffer)
    if vim.bo[buffer].filetype == "wfa" then
      vim.bo[buffer].commentstring = "# %s"
    end
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end,
  handlers = {
    -- The verdicts over each automaton follow the server's news.
    ["wfa/status"] = function(_, status)
      local buffer = vim.uri_to_bufnr(status.uri)
      if vim.api.nvim_buf_is_loaded(buffer) then
        vim.lsp.codelens.refresh({ bufnr = buffer })
      end
    end,
  },
})
vim.lsp.enable("wfa")
