;;; wfa-mode.el --- Weighted automata, checked by wfa through eglot  -*- lexical-binding: t -*-

;;; Commentary:

;; With `wfa' on your PATH, load this file, open a .wfa, .att or .fst.txt file, and run `eglot'.

;;; Code:

(defvar eglot-server-programs)

(define-derived-mode wfa-mode prog-mode "WFA"
  "Major mode for weighted automata."
  (setq-local comment-start "# ")
  (modify-syntax-entry ?# "<" wfa-mode-syntax-table)
  (modify-syntax-entry ?\n ">" wfa-mode-syntax-table)
  (setq-local font-lock-defaults
              `(((,(concat "^\\s-*"
                           (regexp-opt '("automaton" "assert" "import" "initial" "final"
                                         "alphabet" "combine" "inputs" "outputs")
                                       'symbols))
                  1 font-lock-keyword-face)))))

(define-derived-mode wfa-att-mode prog-mode "AT&T"
  "Major mode for the AT&T text of OpenFst, Kaldi, foma and HFST."
  (modify-syntax-entry ?\" "w" wfa-att-mode-syntax-table))

(add-to-list 'auto-mode-alist '("\\.wfa\\'" . wfa-mode))
(add-to-list 'auto-mode-alist '("\\.\\(att\\|fst\\.txt\\)\\'" . wfa-att-mode))

(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(wfa-mode "wfa" "lsp"))
  (add-to-list 'eglot-server-programs '((wfa-att-mode :language-id "att") "wfa" "lsp")))

(provide 'wfa-mode)

;;; wfa-mode.el ends here
