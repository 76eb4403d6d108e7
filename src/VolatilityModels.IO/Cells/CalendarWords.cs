using System.Buffers;
using System.Collections.Frozen;

namespace VolatilityModels.IO;

/// <summary>The words that a date may hold, whole or cut to three letters or more, without accents.</summary>
internal static class CalendarWords
{
    private const string Fillers = "de del of st nd rd th er г года r mo di mi do fr sa so feira "
        + "monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag freitag samstag sonntag "
        + "lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miercoles jueves viernes sabado domingo "
        + "lunedi martedi mercoledi giovedi venerdi sabato domenica segunda terca quarta quinta sexta";

    // Year, month, day and the weekdays in Chinese, Japanese and Korean, which run together.
    private static readonly SearchValues<char> Signs = SearchValues.Create("年月日火水木金土曜星期周一二三四五六년월일화수목금토요");

    private static readonly FrozenDictionary<string, int> Meanings = Build(
        "january januar janner janvier enero janeiro gennaio januari styczen stycznia ocak январь января",
        "february februar fevrier febrero fevereiro febbraio februari luty lutego subat февраль февраля",
        "march marz maerz mrz mars marzo marco maart mrt maret marzec marca mart март марта",
        "april avril abril aprile kwiecien kwietnia nisan апрель апреля",
        "may mai mayo maio maggio mei maj maja mayis май мая",
        "june juni juin junio junho giugno czerwiec czerwca haziran июнь июня",
        "july juli juillet julio julho luglio lipiec lipca temmuz июль июля",
        "august aout agosto augustus augusti agustus agt sierpien sierpnia agustos август августа",
        "september septembre septiembre setembro settembre wrzesien wrzesnia eylul сентябрь сентября",
        "october oktober octobre octubre outubro ottobre pazdziernik pazdziernika ekim октябрь октября",
        "november novembre noviembre novembro listopad listopada kasim ноябрь ноября",
        "december dezember decembre diciembre dezembro dicembre desember grudzien grudnia aralik декабрь декабря");

    /// <summary>The month that a word names; 0 for a weekday or a filler, and -1 for any other word.</summary>
    public static int Month(ReadOnlySpan<char> word)
    {
        Span<char> folded = stackalloc char[word.Length];
        for (int i = 0; i < word.Length; i++)
        {
            folded[i] = ColumnName.Fold(word[i]);
        }

        return Meanings.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(folded, out int month) ? month
            : word.ContainsAnyExcept(Signs) ? -1 : 0;
    }

    private static FrozenDictionary<string, int> Build(params string[] months)
    {
        var meanings = Stems(Fillers).Distinct().ToDictionary(stem => stem, _ => 0);
        for (int month = 1; month <= 12; month++)
        {
            foreach (string stem in Stems(months[month - 1]))
            {
                // A stem that two months share, as "jui" does, names neither.
                meanings[stem] = meanings.GetValueOrDefault(stem) is var known && (known == 0 || known == month) ? month : -1;
            }
        }

        return meanings.ToFrozenDictionary();

        static IEnumerable<string> Stems(string words) => words.Split(' ')
            .SelectMany(word =>
                Enumerable.Range(1, word.Length).Where(length => length >= 3 || length == word.Length).Select(length => word[..length]));
    }
}
