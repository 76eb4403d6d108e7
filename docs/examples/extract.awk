# Writes each C# block of the given pages to a file of its own in the folder `out`, and their list to Pages.g.cs.
# A block is laid out as a Program.cs is: usings, statements, then types. #line makes errors name the page and its line.

BEGIN {
  list = out "/Pages.g.cs"
  print "namespace Examples;\ninternal static class Pages\n{\n    public static (string Place, Func<Task> Run)[] Examples =>\n    [" >list
}

FNR == 1 && part { exit }

!part && tolower($0) ~ /^[ \t>]*(```|~~~)+ *(csharp|cs|c#)[ \t]*$/ {
  name = "Block" ++blocks
  file = out "/" name ".g.cs"
  place = FILENAME ":" FNR
  part = "usings"
  print "        (\"" place "\", " name ".Example.Run)," >list
  print "#nullable enable\nusing static Examples.Prelude;\nnamespace Examples." name ";" >file
  next
}

!part { next }

{ closing = $0 ~ /^[ \t>]*(```|~~~)/ }

part == "usings" && $0 !~ /^(using (static )?[A-Za-z.]+;.*)?$/ {
  print "internal static class Example { public static async Task Run() { await Task.Yield();" >file
  part = "statements"
}

part == "statements" && (closing || /^((public|internal|file|sealed|static|readonly) )*(class|record|struct|enum|interface) /) {
  print "} }" >file
  part = "types"
}

closing { close(file); part = ""; next }

{ print "#line " FNR " \"" root "/" FILENAME "\"\n" $0 >file }

END {
  print "    ];\n}" >list
  if (part) {
    print place ": the block is never closed" >"/dev/stderr"
    exit 1
  }
}
