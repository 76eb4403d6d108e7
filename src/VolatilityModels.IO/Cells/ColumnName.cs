using System.Text;

namespace VolatilityModels.IO;

/// <summary>What a column's name says that it holds.</summary>
/// <param name="Role">The meaning.</param>
/// <param name="IsExact">Whether the whole name is a known one, rather than some word in it.</param>
/// <param name="Qualifier">The other words: <c>spx</c> in <c>spx_close</c>.</param>
internal readonly record struct ColumnName(Role Role, bool IsExact, string Qualifier = "")
{
    private const string Accented = "àáâãäåąăạảấầậçćčďđèéêëęěếệğìíîïıİịłñńňòóôõöøőốổởơờřśşšșťțùúûüůűứửýźżž";
    private const string Unaccent = "aaaaaaaaaaaaacccddeeeeeeeegiiiiiiilnnnoooooooooooorssssttuuuuuuuuyzzz";

    public static ColumnName Parse(string name)
    {
        if (name.Length > 200)
        {
            return new(Role.None, IsExact: false);
        }

        var words = Words(name);
        string key = string.Concat(words);
        bool isShare = name.Contains('%', StringComparison.Ordinal);
        bool isAdjusted = words.Exists(word => Vocabulary.Roles(word).Contains(Role.AdjustedClose))
            && !words.Exists(word => word is "non" or "not" or "no" or "un");

        // Yahoo's page explains its closes in their names: "Close price adjusted for splits", and the same "and dividends".
        if (isAdjusted && words.Count > 4 && words.Exists(word => Vocabulary.Roles(word).Contains(Role.Close)) && words.Contains("splits"))
        {
            return new(key.Contains("divid", StringComparison.Ordinal) ? Role.AdjustedClose : Role.Close, IsExact: true);
        }

        // A unit in brackets, or Alpha Vantage's "4. " before the name, leaves it exact.
        int bracket = name.IndexOfAny(['(', '[', '（']);
        string bare = string.Concat(Words(bracket > 0 ? name[..bracket] : name).SkipWhile(IsNumeral));
        if (!isShare && (Vocabulary.TryFind(key, out var exact) || (!isAdjusted && Vocabulary.TryFind(bare, out exact))))
        {
            return new(exact, IsExact: true, bracket > 0 ? Key(name[bracket..]) : "");
        }

        var role = words.SelectMany(Vocabulary.Roles).Where(role => role is not Role.AdjustedClose and <= Role.Value).DefaultIfEmpty().Min();
        var telling = role == Role.None ? Role.AdjustedClose : role;
        string qualifier = string.Join(' ', words.Where(word => !Vocabulary.Roles(word).Contains(telling)));
        role = isShare ? Role.Other : isAdjusted && role is Role.None or >= Role.Close ? Role.AdjustedClose : role;
        return new(role, IsExact: false, qualifier);

        static bool IsNumeral(string word) => word is [>= '0' and <= '9'];
    }

    /// <summary>A name without case, accents, spaces or punctuation.</summary>
    public static string Key(string name) => string.Concat(Words(name));

    public static char Fold(char c)
    {
        c = char.ToLowerInvariant(NumberText.Narrow(c));
        return c >= '\x80' && Accented.IndexOf(c, StringComparison.Ordinal) is >= 0 and var found ? Unaccent[found] : c;
    }

    /// <summary>The folded words of a name, cut at punctuation, digits, a change of script and the humps of camel case.</summary>
    public static List<string> Words(string name)
    {
        var text = new StringBuilder();
        char previous = ' ';
        foreach (char c in name.Where(c => c is not (>= '\u0300' and <= '\u036F')))
        {
            if ((char.IsUpper(c) && char.IsLower(previous)) || char.IsDigit(c) != char.IsDigit(previous)
                || (c >= '\u3000') != (previous >= '\u3000'))
            {
                text.Append(' ');
            }

            text.Append(char.IsLetterOrDigit(c) ? Fold(c) : ' ');
            previous = c;
        }

        return [.. text.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries)];
    }
}
