from typing import Any

from django.contrib.auth import forms
from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _

PASSWORD_RULES = _("At least 8 characters; not only digits, not a common password, and unlike your name.")


class SignInForm(forms.AuthenticationForm):
    error_messages = forms.AuthenticationForm.error_messages | {
        "invalid_login": _("The user name or the password is wrong. Check the keyboard layout and Caps Lock.")
    }


class PasswordForm(forms.PasswordChangeForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password1"].help_text = PASSWORD_RULES
        self.fields["new_password2"].help_text = ""


class AdministratorForm(forms.UserCreationForm):
    class Meta(forms.UserCreationForm.Meta):
        model = User
        fields = ("username", "last_name", "first_name")
        help_texts = {"username": _("Letters, digits and @ . + - _, with no spaces.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].widget.attrs["autocomplete"] = "username"
        self.fields["password1"].help_text = PASSWORD_RULES
        self.fields["password2"].help_text = ""
