using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Ponder.Tests.Shared;

/// <summary>
/// A private PostgreSQL server, on a free loopback port and in a temporary folder. It starts on first use, so it can be a
/// fixture where PostgreSQL is not installed: begin each test with <c>Assert.SkipUnless(IsInstalled, NotInstalled)</c>.
/// </summary>
public sealed class PostgresServer : IDisposable
{
    public const string NotInstalled = "PostgreSQL's server programs (initdb, pg_ctl) are not installed, or this is not a Unix system.";

    private static readonly string Programs = FindPrograms();

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"ponder-postgres-{Guid.NewGuid():N}");
    private readonly string _password = Guid.NewGuid().ToString("N");
    private readonly Lock _gate = new();
    private Process _janitor;
    private bool _isRunning;
    private int _databases;

    public static bool IsInstalled => Programs is not null;

    /// <summary>Whether commits are flushed to the disk. Without that they survive a restart of the server, but not of the machine.</summary>
    public bool Flushes { get; init; }

    public int Port { get; private set; }

    private string Data => Path.Combine(_folder, "data");

    /// <summary>Creates an empty database, and returns its connection string.</summary>
    public string CreateDatabase()
    {
        lock (_gate)
        {
            Start();
            var name = string.Create(CultureInfo.InvariantCulture, $"test{++_databases}");
            using var connection = new NpgsqlConnection(ConnectionString("postgres") + ";Pooling=false");
            connection.Open();
            using var command = new NpgsqlCommand($"CREATE DATABASE {name}", connection);
            command.ExecuteNonQuery();
            return ConnectionString(name);
        }
    }

    /// <summary>Starts the server if it is not running. After <see cref="Stop"/> it has the same port and data.</summary>
    public void Start()
    {
        lock (_gate)
        {
            if (_isRunning)
            {
                return;
            }

            if (_janitor is null)
            {
                Create();
            }

            var settings = $"-p {Port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c shared_buffers=64MB -c fsync={(Flushes ? "on" : "off")}";
            Run(Program("pg_ctl"), "start", "--wait", "--timeout=120", "-D", Data, "-l", Path.Combine(_folder, "log"), "-o", settings);
            _isRunning = true;
        }
    }

    /// <summary>Stops the server, dropping its connections.</summary>
    public void Stop()
    {
        lock (_gate)
        {
            if (_isRunning)
            {
                Run(Program("pg_ctl"), "stop", "--wait", "--timeout=120", "-D", Data, "-m", "fast");
                _isRunning = false;
            }
        }
    }

    public void Restart()
    {
        Stop();
        Start();
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _janitor?.StandardInput.Close();
            _janitor?.WaitForExit();
            _janitor?.Dispose();
            (_janitor, _isRunning) = (null, false);
        }
    }

    private static string FindPrograms()
    {
        const string Debian = "/usr/lib/postgresql";
        var versions = Directory.Exists(Debian) ? Directory.GetDirectories(Debian).OrderDescending(StringComparer.Ordinal).Select(version => Path.Combine(version, "bin")) : [];
        return OperatingSystem.IsWindows() ? null : versions
            .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
            .FirstOrDefault(folder => File.Exists(Path.Combine(folder, "initdb")) && File.Exists(Path.Combine(folder, "pg_ctl")));
    }

    private static string Program(string name) => Path.Combine(Programs ?? throw new InvalidOperationException(NotInstalled), name);

    // PostgreSQL refuses to run as root.
    private static Process Launch(params string[] command)
    {
        command = Environment.IsPrivilegedProcess ? ["setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups", .. command] : command;
        return Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = "/",
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["LC_ALL"] = "C" },
        });
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private string ConnectionString(string database) => $"Host=127.0.0.1;Port={Port};Username=postgres;Password={_password};Database={database};GSS Encryption Mode=Disable";

    private void Create()
    {
        // It acts when its input closes, so the server and its folder go even if this process is killed.
        _janitor = Launch("sh", "-c", """trap '' INT TERM HUP; read -r line; "$0" stop -D "$1/data" -m immediate >/dev/null 2>&1; rm -rf "$1" """, Program("pg_ctl"), _folder);
        Port = FreePort();
        Run("sh", "-c", """mkdir -m 700 "$0" && echo "$1" >"$0/password" """, _folder, _password);
        Run(Program("initdb"), "-D", Data, "-U", "postgres", "-A", "scram-sha-256", $"--pwfile={_folder}/password", "-E", "UTF8", "--no-locale", "--no-sync");
    }

    private void Run(params string[] command)
    {
        using var process = Launch(command);
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            var log = Path.Combine(_folder, "log");
            throw new InvalidOperationException($"{string.Join(' ', command)} failed: {output}{errors.Result}{(File.Exists(log) ? File.ReadAllText(log) : "")}");
        }
    }
}
