import { expands, fails } from "./support/library.ts";

const bar = { hooks: { beg: "|", end: "|", esc: "|" } };
const calls = { hooks: { multi: [["gen(", ")", "("]] } };

expands("syntax", {
  "an escape before CRLF drops both": ["a\\\r\nb", "ab"],
  "an escape before a lone CR stays": ["a\\\rb", "a\\\rb"],
  "a doubled escape does not escape a hook": ["\\\\-<.1>-", "\\1"],
  "in code, a doubled escape stays and does not hide the end": ["-<.String.raw`\\\\`>-", "\\\\"],
  "in a command, a doubled escape is one and a space stays": [
    "-<:show a\\\\b\\ c\\>->-",
    "a\\b\\ c>-",
    { commands: { show: (text) => text } },
  ],
  "the argument of :if is code": ['-<:if "\\\\".length == 1>-y-<:end>-', "y"],
  "the kind is read after the eater has gone": ["-<:eater ~>--<\\~x.1>-", "1"],
  "the eater takes a whole character": ["-<:eater ~>-a\\~😀b\\~\r\nc", "abc"],
  "the eater can be turned off": ["-<:eater ~>--<:eater>-\\~x", "\\~x"],
  "a hook longer than the escape wins": ["\\(.1\\) \\\\(", "1 \\(", {
    hooks: { beg: "\\(", end: "\\)" },
  }],
  "hooks beyond ASCII": ["«.1» \\«", "1 «", { hooks: { beg: "«", end: "»" } }],
  "a line ending as the end hook": ["#.1\n#.2\n", "12", { hooks: { beg: "#", end: "\n" } }],
  "a bar takes one line ending": ["|.1|\r\n\n|.2|  x", "1\n2 x", bar],
  "a bar with +": ["|+.1| xy", "1y", bar],
  "the longest begin hook wins": ["{{.1}}{.2}", "12", {
    hooks: { multi: [["{", "}"], ["{{", "}}"]] },
  }],
  "pairs add up": ['-<Mucgly.multihook("[", "]")>-[Mucgly.multihook("{", "}")]{.1}[.2]', "12"],
  "arrays of pairs": ['-<Mucgly.multihook([["«", "»"], ["g(", ")", "("]])>-«.1»g(.(2))', "12"],
  "one hook leaves multihook": ['gen(Mucgly.sethookbeg("["))[.1)gen(.2)', "1gen(.2)", calls],
  "an escaped suspender does not count": ['gen(."\\(")', "(", calls],
  "calls nest": ["gen(.gen(.(1 + 1)) * (3))", "6", calls],
  "an inner macro's output is not scanned": ['-<."-<.">" + "-">-">-', ">-"],
  "an inner + drops a character of the outer body": ["-<.1-<+.2>-x3>-", "123"],
  "an inner + in a comment drops nothing": ["a-</ -<+x>->-b", "ab"],
  "a deferred macro keeps its inner macros": ["-<#.-<.boom()>- \\\\>-", "-<.-<.boom()>- \\\\>-"],
  "a deferred macro keeps its own pair": ["gen(#.f(1))", "gen(.f(1))", calls],
  "+ belongs to the pass that it stands before": ["-<+#.1>-x-<#+.1>-x", "-<.1>--<+.1>-x"],
  "+ at the end of the file": ["-<+.1>-", "1"],
  "code may open with a comment": [
    "-<// note\nMucgly.write(1)>--</* note */ Mucgly.write(2)>-",
    "12",
  ],
  "classic: escapes go, in deferred macros too": ['\\n-<."\\a\\\\n">--<#."\\a">-', 'na\n-<."a">-', {
    classic: true,
  }],
});

fails("syntax", {
  "an unclosed macro points at its opening": ["a\n b -<.1\nc", /^<TEXT>:2:4: Unclosed macro.*">-"/],
  "a begin hook in code is named": [
    "-<.a-<1>-",
    /^<TEXT>:1:1: Unclosed.*at 1:5 opens an inner macro/,
  ],
  "a macro ends in its own file": ["-<:include p>->-", /^p:1:1: Unclosed/, {
    files: { p: "-<.1" },
  }],
  "an empty hook": ['-<Mucgly.sethook("", "x")>-', /cannot be empty/],
  "the escape as one of several hooks": ['-<Mucgly.multihook("\\\\", "]")>-', /cannot also be/],
  "half a pair": ['-<Mucgly.multihook("a", "b", "c")>-', /pairs of strings/],
  "three hooks": ["-<:hook a b c>-", /takes a begin hook and an end hook/],
  "columns count code points": ["😀é-<:nope>-", /^<TEXT>:1:3:/],
  "columns hold in a line of many chunks": [`${"x".repeat(200_000)}-<:nope>-`, /^<TEXT>:1:200001:/],
  "lines hold across chunks": [`${"é\n".repeat(100_000)}-<:nope>-`, /^<TEXT>:100001:1:/],
});
