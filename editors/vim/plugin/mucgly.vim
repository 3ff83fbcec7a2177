" A file such as uart.rx.h or common.inc keeps its own file type, and gets Mucgly's macros on top.
augroup mucgly
  autocmd!
  autocmd BufNewFile,BufRead *.rx set filetype=mucgly
  autocmd BufWinEnter *.rx.*,*.inc if &syntax !~# 'mucgly'
        \ | let &l:syntax = empty(&syntax) ? 'mucgly' : &syntax . '.mucgly' | endif
augroup END
