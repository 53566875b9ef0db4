;;; A diagnostic, a hover and the quick fix, with the set-up that users load.  -*- lexical-binding: t -*-
(package-initialize)
(require 'eglot)
(load (expand-file-name "editors/emacs/wfa-mode.el") nil t)

(defun await (what condition)
  (let ((deadline (+ (float-time) 60)))
    (while (not (funcall condition))
      (when (> (float-time) deadline)
        (error "%s did not come" what))
      (flymake-start)
      (accept-process-output nil 0.05))))

(find-file (getenv "WFA_MODEL"))
(apply #'eglot (eglot--guess-contact))
(await "The warning"
       (lambda ()
         (seq-find (lambda (it) (string-search "`enter leave` has two values: 1 and 3" (flymake-diagnostic-text it)))
                   (flymake-diagnostics))))

(search-forward "gate -> b")
(let ((hover ""))
  (set-window-buffer nil (current-buffer))
  (eglot-hover-eldoc-function (lambda (text &rest _) (setq hover text)))
  (await "The hover" (lambda () (string-search "so tram is 2 ahead" hover))))

(setq eglot-confirm-server-initiated-edits nil)
(let ((last-nonmenu-event t)
      (completing-read-function
       (lambda (_ choices &rest _)
         (seq-find (lambda (title) (string-prefix-p "Determinize" title)) (all-completions "" choices)))))
  (call-interactively #'eglot-code-actions))
(eglot--signal-textDocument/didChange)
(await "The deterministic form"
       (lambda () (and (string-search "bus+tram" (buffer-string)) (null (flymake-diagnostics)))))
(message "Emacs: passed")
