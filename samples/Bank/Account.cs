namespace Bank;

public sealed record Account(int Number, string Holder, string Branch, string TaxNumber, bool Frozen = false);

public sealed record Statement(string Holder, decimal Balance, string? TaxNumber);
