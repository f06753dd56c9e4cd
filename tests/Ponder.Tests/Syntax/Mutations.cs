using Ponder.Syntax;

namespace Ponder.Tests.Syntax;

/// <summary>Seeded damage to a text that uses every part of the grammar.</summary>
internal static class Mutations
{
    public static readonly string[] Samples =
    [
        """import "base.pdr"; import /shared/rules; int cap = 2 * (3 + 4); set crew = <User> /deck + {"kim", /cabin/"No. 2"} - guests;""",
        """constraint fit(x, int n) = not x.ill and x.tags->exists(t | t in Set{"a", "b"}) implies if n > 0 then -n else 1.5 endif <= 2;""",
        """event storm(z) = 2 * gust(z, _) -> wave(z) + "5m" && timer.at("0600") | calm within "1h" unless clear(z);""",
        """
        inst auth+ /ship/steer { // who holds the wheel
            subject s = /crew->select(c | c.rank > 2); target <Ship> t = /fleet ^ /docked
            action turn(angle) if (s.junior) { in angle = 5; out log = null } { result->each(r | r.x = 0); }, /* or */ halt(/ship/stop);
            when s in /officers + crew or time.between("0800", "1200")
        }
        """,
        """
        type role Watch(set posts, target <Post> t, event alarm) extends Sailor(posts, {look, shout}, a && b) {
            inst oblig wake { on alarm; do (t.ring() -> s.log(1)) || /scripts/muster(posts); catch retry }
        }
        inst role night = Watch(/posts, /aft, 2 * bell) @ /crew/night; role day { } @ /crew
        """,
        """inst deleg+ (steer) relief { grantee /mates; valid time.duration(4); hops 2 } deleg- (/ship/steer) never { grantee cadets }""",
        """inst mstruct ship { inst meta two raises clash(z) { [z] = self.policies->select(a, b | a <> b); z->notEmpty; } }""",
        """script /scripts/muster(who) { call(who); if (who = null) { a -> b } else if (true) { } else { (c || d); } }""",
    ];

    private static readonly string[] Fragments =
    [
        .. Keywords.All, .. "{ } ( ) [ ] , ; . -> @ + - * / ^ | || && ! = <> < > \" ' \\ “ ” – /a 1 x // /* */ é \0 \uD83D".Split(' '),
        " ", "\n", "\r", "\n\n", " // note\n", " /* note */ ", "\n/* two\nlines */\n", "\n// note\n",
    ];

    public static string Make(int seed)
    {
        var random = new Random(seed);
        return Damage(Samples[random.Next(Samples.Length)] + "\n" + Samples[random.Next(Samples.Length)], random);
    }

    public static string Damage(string text, Random random)
    {
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(text.Length + 1);
            int length = Math.Min(random.Next(1, 12), text.Length - at);
            string fragment = Fragments[random.Next(Fragments.Length)];
            text = random.Next(12) switch
            {
                0 => text[..at],
                1 or 2 => text.Remove(at, length),
                3 => text.Insert(random.Next(text.Length + 1), text.Substring(at, length)),
                4 or 5 => text.Remove(at, length).Insert(at, fragment),
                6 or 7 => text.Insert(at, fragment),
                _ => text.Insert(Math.Max(0, text.IndexOf(' ', at)), " " + fragment),
            };
        }

        return text;
    }
}
