% An author-year style with letters, and a dash for repeated names.
ENTRY { author title year } { } { letter }
STRINGS { last }
INTEGERS { count at }
FUNCTION {names} {
  author #1 "{ll}{, f}" format.name$
  #2 'at :=
  { author num.names$ #1 + at > }
  { ". \& " * author at "{ll}{, f}" format.name$ * at #1 + 'at := }
  while$
}
FUNCTION {date} { year empty$ { "n.d." } { year } if$ }
FUNCTION {label} { author #1 "{ll}" format.name$ "(" * date * }
FUNCTION {presort} { names " " * date * " " * title * 'sort.key$ := }
FUNCTION {forward} {
  label last = { count #1 + 'count := } { #0 'count := } if$
  count #97 + int.to.chr$ 'letter :=
  label 'last :=
}
FUNCTION {backward} {
  label last = letter "a" = #0 = + { skip$ } { "" 'letter := } if$
  label 'last :=
}
FUNCTION {forget} { "" 'last := }
FUNCTION {article} {
  "\bibitem[" label * letter * ")]{" * cite$ * "}" * write$ newline$
  author last = { "\bysame{}" } { "\emph{" names * "}" * } if$
  ". " * date * letter * ". " * title * write$ newline$
  author 'last :=
}
READ
ITERATE {presort}
SORT
ITERATE {forward}
EXECUTE {forget}
REVERSE {backward}
EXECUTE {forget}
ITERATE {call.type$}
