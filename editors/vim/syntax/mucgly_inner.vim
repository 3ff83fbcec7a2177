" What stands within a macro. mucgly.vim includes it.

syntax match mucglyKeyword contained /\%(\k\.\)\@2<!\<\%(async\|await\|break\|case\|catch\|class\|const\|continue\|else\|export\|for\|from\|function\|if\|import\|in\|interface\|let\|new\|of\|return\|switch\|throw\|try\|typeof\|var\|while\)\>/
syntax match mucglyConstant contained /\<\%(true\|false\|null\|undefined\|\d\w*\)\>/
syntax match mucglyVariable contained /@\w\+\|\<Mucgly\>/
syntax match mucglyRemark contained /\/\/\%(\\>-\|\%(>-\)\@!.\)*/
syntax region mucglyString contained start=/\z(["']\)/ skip=/\\./ end=/\z1\|\ze>-\|$/
      \ contains=@mucglyMacro
syntax region mucglyString contained start=/`/ skip=/\\./ end=/`\|\ze>-/ contains=@mucglyMacro
syntax match mucglyInnerEscape /\\\%(-<\|>-\|\\\)/ contained
syntax region mucglyBalanced start=/-</ skip=/\\>-/ end=/>-/ contained contains=mucglyBalanced
