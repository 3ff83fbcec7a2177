" Mucgly's macros, with the default hooks. It adds to the syntax that the buffer has already.

" Being included, these stay out of a host's items that contain ALL, such as C's parentheses.
syntax include <sfile>:p:h/mucgly_inner.vim

syntax match mucglyEscape /\\\\\%(\\*-<\)\@=\|\\-</ containedin=ALLBUT,@mucglyOwn

" Of two regions that start at one place, the later wins.
syntax region mucglyCode matchgroup=mucglyHook start=/-<\%(\/[^/*]\|>-\)\@!\~\=+\=|\=#*\.\=/
      \ end=/\~\=>-/ contains=@mucglyCode containedin=ALLBUT,@mucglyOwn extend
syntax region mucglyArgument matchgroup=mucglyCommand start=/-<\~\=+\=|\=#*:[[:alnum:]_-]*/
      \ end=/\~\=>-/ contains=@mucglyMacro containedin=ALLBUT,@mucglyOwn extend
syntax region mucglyCode matchgroup=mucglyCommand
      \ start=/-<\~\=+\=|\=#*:\%(if\|elif\|for\|while\|case\|when\|define\|call\|gen\)\>/
      \ end=/\~\=>-/ contains=@mucglyCode containedin=ALLBUT,@mucglyOwn extend
syntax region mucglyComment matchgroup=mucglyComment
      \ start=/-<\~\=+\=|\=\%(\/\_s\|:comment\>\)/ skip=/\\>-/ end=/>-/
      \ contains=mucglyBalanced containedin=ALLBUT,@mucglyOwn extend
syntax region mucglyRaw matchgroup=mucglyCommand start=/-<\~\=+\=|\=:raw\s*\~\=>-/
      \ end=/-<\~\=+\=|\=:end\s*\~\=>-/ containedin=ALLBUT,@mucglyOwn extend

syntax cluster mucglyMacro contains=mucglyInnerEscape,mucglyCode,mucglyArgument,mucglyComment
syntax cluster mucglyCode
      \ contains=@mucglyMacro,mucglyKeyword,mucglyConstant,mucglyVariable,mucglyRemark,mucglyString
syntax cluster mucglyOwn contains=mucgly.*

highlight default link mucglyHook PreProc
highlight default link mucglyCommand Statement
highlight default link mucglyCode Identifier
highlight default link mucglyArgument String
highlight default link mucglyComment Comment
highlight default link mucglyBalanced Comment
highlight default link mucglyRemark Comment
highlight default link mucglyEscape SpecialChar
highlight default link mucglyInnerEscape SpecialChar
highlight default link mucglyKeyword Keyword
highlight default link mucglyConstant Constant
highlight default link mucglyVariable Special
highlight default link mucglyString String

let b:current_syntax = get(b:, 'current_syntax', 'mucgly')
