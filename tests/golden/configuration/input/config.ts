const hooks: string[] = ["[", "]"];
sethook(...hooks);
@order += " -c";
