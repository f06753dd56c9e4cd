using Ponder;

namespace Bank;

/// <summary>Makes a call as somebody, and prints how it ended.</summary>
internal static class Show
{
    public static void Heading(string text) => Console.WriteLine($"{Environment.NewLine}{text}");

    public static Task CallAsync(ObjectRef who, string what, Func<Task> call) => CallAsync(who, what, async () =>
    {
        await call();
        return "done";
    });

    public static async Task CallAsync<T>(ObjectRef who, string what, Func<Task<T>> call)
    {
        using (CurrentSubject.Use(who))
        {
            try
            {
                Console.WriteLine($"  {who.Id} {what}: {await call()}");
            }
            catch (AccessDeniedException denied)
            {
                Console.WriteLine($"  {who.Id} {what}: {denied.Decision}");
            }
        }
    }
}
