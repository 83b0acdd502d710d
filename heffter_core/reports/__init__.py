"""What people see. Text from users and plugins is passed to rich as `Text`, never as markup."""
